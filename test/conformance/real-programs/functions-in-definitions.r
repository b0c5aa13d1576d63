;; A function may give a length before the data has addresses, and still name that data.
(defspace triangle (size 4))
(defword last (size 4))
(deffun size (rows) ((rows * (rows + 1)) / 2))
(deffun entry (row column) (triangle _ ((size row) + column)))
(deffun second (_ignored value) value)
(deffun total (_unused) last)
(defmain main
  (for row = 0 until 4
    ((entry row row) ++))
  ((total 0) ++)
  (scope size
    (with (size <- 3)
      (printf "%d %d %d\n" (entry size size) last (size size))))
  ;; An argument is evaluated only where the body reaches it.
  (println (second (1 / 0) 5)))
;> 1 11 6
;> 5
