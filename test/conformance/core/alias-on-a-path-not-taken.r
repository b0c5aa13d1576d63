(defword w 5)
(defarray a 2)
(defword j 0)
(defsub f (x flag) (if flag then (printword w) else (x ++)))
(defmain main
  (call f w 0) (call f w 1)
  ((a _ 0) += (j && (a _ j)))
  (println (a _ 0)))

;> 6 2
