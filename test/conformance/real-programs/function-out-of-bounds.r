(defspace grid 4)
(deffun cell (i j) (grid _ ((i * 2) + j)))
(defmain main
  ((cell 1 1) ++)
  ((cell 2 0) ++)) ; error: out-of-bounds
