(defarray a 1)
(defword j 0)
(defmain main
  ((a _ 0) += ((a _ j)
               + (1 / j)))) ; error: divide-by-zero
