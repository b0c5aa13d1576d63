(defword least -2147483648)
(defmain main
  (for i = 0 until least (print "never"))
  (for i = least until least (print "never"))
  (for i = least until (least + 2) (printword i))
  (undo (for i = 2147483645 until 2147483647 (printword i)))
  (println))

;> -2147483648 -2147483647 2147483646 2147483645
