;; The exit test calls the division routine, and only on some rounds.
(defword w 33)
(defmain main
  (scope i
    (with (from (i = 0) loop (i ++) until ((i = 3) || ((((1 / w) % -268435455) & 3) = 1)))
      (println i))))

;> 3
