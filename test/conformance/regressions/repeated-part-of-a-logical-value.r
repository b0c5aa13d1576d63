;; Both sides of `&&` and `||` have the same part, which a test for 0 could take apart.
(defword w -1)
(defword n 0)
(defsub show (x)
  (println (((w >> 1) % 2) && (n / ((w >> 1) % 2))))
  (println (((w >> 2) & 1) && (((w >> 2) & 1) + n)))
  (println (((x >> 2) & 1) && ((x >> 2) - 1)))
  (println (((w + 1) ^ 1) || (n / ((w + 1) ^ 1))))
  (println (((w >> 3) & 1) && (4 / (w >> 3)))))
(defmain main
  (call show (n + 4)))

;> 0
;> 1
;> 0
;> 1
;> 0
