(defmain main
  (for i = 2147483647 to -2147483647 (printword i) (i += 0))
  (println))

;> 2147483647 -2147483648 -2147483647
