(defarray a 1)
(defword j 0)
(defmain main
  ((a _ (j - 1)) += ; error: out-of-bounds
    (1 / j)))
