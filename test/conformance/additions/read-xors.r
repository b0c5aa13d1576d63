; input: 5 6 -1
(defword w 3)
(defsub get (x) (read x))
(defmain main
  (read w) (printword w)
  (call get w) (printword w)
  (let (v <-> w) (call get v)) (println w))

;> 6 0 -1
