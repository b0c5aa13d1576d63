(defarray a 1)
(defword j 0)
(defmain main
  ((a _ 0) <- (a _ j))) ; error: alias
