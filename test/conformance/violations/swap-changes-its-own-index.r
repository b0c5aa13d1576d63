(defarray a 1 2)
(defmain main
  ((a _ 0) <-> (a _ (a _ 0)))) ; error: alias
