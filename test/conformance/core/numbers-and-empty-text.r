(defmain main
  (printword 1) (print "") (printword 2) (printword 3)
  (println))

;> 12 3
