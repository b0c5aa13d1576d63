(defword x 0)
(defmain main
  (from ((x & 3) = 0) ; error: loop-entry
   loop (x ++)
   until (x = 9)))
