;; The optimiser inlines both calls and joins their `if`s, so one branch holds the statements of two frames.
(defword w 0)
(defsub tick (n _side)
  (if (n > 0) then
    (with (n --)
      (call tick n 0)
      (rcall tick n 1))
   else
    (w += 1)))
(defmain joined
  (rcall tick 1 1)
  (call tick 1 1))
