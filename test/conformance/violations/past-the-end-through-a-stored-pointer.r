(defarray a 1 2 3)
(defspace big 5000)
(defarray table 0 0)
(defmain main
  ((table _ 0) <- a)
  ((table _ 1) <- big)
  (for i = 0 to 1
    (((table _ i) _ (2 + (i * 4998))) ++))) ; error: out-of-bounds
