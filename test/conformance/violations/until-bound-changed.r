(defword n 2)
(defmain main
  (for i = 0 until n ; error: bound-changed
    (n --)))
