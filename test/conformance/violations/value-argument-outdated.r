(defword w 1)
(defsub f (x limit) (x += limit))
(defmain main
  (call f w (w + 1))) ; error: argument-changed
