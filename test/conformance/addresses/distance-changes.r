;; j began as (i + 1), but i has moved on since.
(defarray a 1 2 3)
(defsub mix (x y) (x += y))
(defmain main
  (scope i
    (let (j <- (i + 1))
      (with (i ++)
        (call mix (a _ i) (a _ j)))))) ; error: alias
