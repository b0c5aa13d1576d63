(defword w 1)
(defmain main
  (let (p <- (& w))
    (w += (* p)))) ; error: alias
