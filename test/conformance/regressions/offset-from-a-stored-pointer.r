;; A pointer less one that comes from memory is a plain number, and may index any array.
(defarray a 1 2 3)
(defarray b 4 5 6)
(defword start a)
(defword other b)
(defmain main
  (let (p <- (a + 1))
    ((b _ 1) += 10)
    ((other _ (p - start)) += (b _ 0))
    ((other _ (p - start)) <=< 1)
    ((b _ 1) += 10)
    (println (b _ 1))))

;> 48
