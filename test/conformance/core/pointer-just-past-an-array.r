(defarray a 1 2)
(defarray b 3 4)
(defmain main
  (let (end <- (a + 2))
    (println (end _ -1))))

;> 2
