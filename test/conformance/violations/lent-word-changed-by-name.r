(defword w 1)
(defsub f (x) (w ++))
(defmain main
  (rcall f w)) ; error: alias
