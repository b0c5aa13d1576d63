;; Compresses a file by its runs, and expands it with nothing but rcall.

(include "parts/run-length.r")

(defembed picture "data/pendulum.txt")
(defspace code (2 * (length picture)))

(defmain run-length
  (scope (size code-size)
    (size <- (length picture))
    (call encode picture size code code-size)
    (printf "%d bytes became %d, starting" (length picture) code-size)
    (for i = 0 to 7
      (printf " %d" (code _ i)))
    (println)
    ;; The picture is gone: only its code is left.
    (for i = 0 until (length picture)
      (assert ((picture _ i) = 0)))

    (rcall encode picture size code code-size)
    (for i = 0 until size
      (printf "%c" (picture _ i)))
    (size -> (length picture))))

;> 200 bytes became 50, starting 40 61 1 10 19 32 1 47
;> ========================================
;>                    /
;>                  /
;>                /
;>              /
;>          #####
;>         #######
;>          #####
;> ________________________________________
