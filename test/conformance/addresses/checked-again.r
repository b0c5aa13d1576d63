;; The same access passes twice, and must still be checked once its index has moved.
(defarray a 1 2)
(defword i 1)
(defword sum 0)
(defsub advance () (i ++))
(defmain main
  (sum += (a _ i))
  (if sum then (sum += (a _ i)) (call advance))
  (sum += (a _ i))) ; error: out-of-bounds
