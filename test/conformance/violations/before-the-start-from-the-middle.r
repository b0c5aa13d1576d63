(defarray a 1 2 3)
(defmain main
  (let (p <- (a + 2))
    (printword (p _ -2))
    (printword (p _ -3)))) ; error: out-of-bounds
