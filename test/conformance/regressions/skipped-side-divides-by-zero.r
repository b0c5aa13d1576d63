;; A remainder by 0 or 1 can only be 0, but here the divisor is 0 and the side is skipped.
(defword w 6)
(defword d 0)
(defmain main
  (println ((d = 0) || (w % (d & 1))))
  (println ((d = 0) || ((w & 15) % (d & 2)))))

;> 1
;> 1
