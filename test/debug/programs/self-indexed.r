;; The optimiser holds a word for the whole loop, and that word's address is computed from the word itself.
(defword at 2)
(defword sum 0)
(defarray a 5 6 2 1)
(defarray b 7 8)
(defmain self-indexed
  (for i = 0 until (at + 1)
    (sum += (b _ ((a _ (((a _ (at & 3)) * (at - 1)) & 3)) & 1)))))
