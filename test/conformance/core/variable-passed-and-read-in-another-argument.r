(defsub f (x half) (x ^= 1) (printword half))
(defmain main
  (scope n
    (n <- 6)
    (call f n (n >> 1))
    (println n)
    (n -> 7)))

;> 3 7
