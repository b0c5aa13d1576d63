(defarray a 1 2 3 4)
(defsub accumulate (to from)
  (for i = 1 to 3 ((to _ i) += (from _ (i - 1)))))
(defmain main
  (call accumulate a a)
  (for i = 0 to 3 (printword (a _ i)))
  (println))

;> 1 3 6 10
