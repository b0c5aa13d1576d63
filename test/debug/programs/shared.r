;; The optimiser takes `w` out of memory once for neighbouring statements, and joins the two branches.
;; They also run in reverse.
(defword w 5)
(defword other 2)
(defsub stir (n)
  (if (n > 0) then
    (call stir (n - 1))
    (- w)
    (w += other)
    (w ^= 3))
  (if (n > 0) then
    (other += w)))
(defmain shared
  (call stir 2)
  (rcall stir 1))
