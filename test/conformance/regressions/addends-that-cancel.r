;; In each base, p cancels, and what is left must keep the sign of the index.
(defword one 1)
(defarray row 31 53 4 -8)
(defmain main
  (let (p <- 1)
    (((p + ((0 - 1) & (row - p))) _ one) <=< 1)
    (((p + (row + (- p))) _ one) ^= 5))
  (scope (word (own 1))
    (with (word <- ((own + (row + (- own))) _ (length own)))
      (println word))))

;> 111
