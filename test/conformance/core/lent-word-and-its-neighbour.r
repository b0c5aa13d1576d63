;; Only the word itself is lent, and only for the length of the call.
(defarray a 1 2 3)
(defsub add-next (x table i) (x += (table _ (i + 1))))
(defmain main
  (for i = 0 to 1 (call add-next (a _ i) a i))
  (for i = 0 to 1 (call add-next (a _ i) a i))
  (for i = 0 to 2 (printword (a _ i)))
  (println))

;> 8 8 3
