;; Multiplying by 0 must not fold the division away.
(defword j 0)
(defmain main
  (printword (0 * (1 / j)))) ; error: divide-by-zero
