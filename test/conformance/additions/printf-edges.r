(defstring word "größe")
(defmain main
  (printword 1) (printf "%d" 2) (printword 3) (println)
  (printf "%f %f %f %.10f\n" -1 -1.0 2147483647 0.5)
  (printf "[%7s] [%-7s] [%3c] [%c]\n" word word #\a #x141)
  (printf "%b %x %u %012d %09.2f\n" 0 0 0 -2147483648 -0.5)
  (undo (printf "%d, then %d\n" 1 2) (print "first ")))

;> 123
;> -0.000000 -1.000000 0.999999 0.5000000000
;> [  größe] [größe  ] [  a] [A]
;> 0 0 0 -02147483648 -00000.50
;> first 1, then 2
