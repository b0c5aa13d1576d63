(defarray a 1 2)
(defword j 0)
(defsub f (x y) (x += 0))
(defmain main
  (call f (a _ 0) (a _ j))) ; error: alias
