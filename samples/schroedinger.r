;; A quantum wave packet swings in a well, then swings back bit for bit.
;;
;; The Schrödinger equation on a ring of points, in fixed point: a problem that Frank also solved
;; in R. Each part of the wave changes by an amount that depends only on the other part, so
;; rounding loses nothing and every step can be undone.
;;
;; To watch it, open it in the debugger, type `:plot density` and press Space.

(defconst points 64)
(defconst stiffness 0.0004) ; of the well
(defconst coupling 0.25)    ; between neighbouring points

;; A bell curve at rest, left of the well's centre.
(defarray real
  0.0003 0.0005 0.0012 0.0023 0.0045 0.0083 0.0149 0.0255 0.0421 0.0667 0.1015 0.1484
  0.2085 0.2815 0.3651 0.4549 0.5446 0.6265 0.6923 0.7351 0.7500 0.7351 0.6923 0.6265
  0.5446 0.4549 0.3651 0.2815 0.2085 0.1484 0.1015 0.0667 0.0421 0.0255 0.0149 0.0083
  0.0045 0.0023 0.0012 0.0005 0.0003 0.0001 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0)
(defspace imaginary points)
(defspace density points) ; real² + imaginary²: how likely the particle is to be here
(defspace well points)
(defarray shades #\. #\: #\- #\= #\+ #\* #\% #\# #\@ #\@)

(deffun square (x) (x */ x))
(deffun on-ring (wave i) (wave _ (i & (points - 1))))

(defsub set-up ()
  (for i = 0 until points
    (let (x <- (i - (points / 2)))
      ((well _ i) <- (x * x * stiffness)))
    ((density _ i) <- (square (real _ i)))))

;; Adds the energy operator, applied to the other part, to this part.
(defsub half-step (part other)
  (for i = 0 until points
    (let ((here <- (other _ i))
          (slopes <- ((here - (on-ring other (i - 1))) + (here - (on-ring other (i + 1))))))
      ;; The old square leaves the density, and the new one enters.
      (with ((density _ i) -= (square (part _ i)))
        ((part _ i) += ((coupling */ slopes) + ((well _ i) */ here)))))))

;; The two halves differ only in sign, so the second is the first in reverse.
(defsub advance (steps)
  (for step = 0 until steps
    (call half-step real imaginary)
    (rcall half-step imaginary real)))

(defsub show (time)
  (printf "%3d " time)
  (for i = 0 until points
    (printf "%c" (shades _ ((density _ i) >> 27))))
  (println))

(defmain schroedinger
  (call set-up)
  (call show 0)
  (for frame = 1 to 8
    (call advance 20)
    (call show (frame * 20)))
  (println "and 160 steps in reverse:")
  (rcall advance 160)
  (call show 0)
  (for i = 0 until points
    (assert ((imaginary _ i) = 0))))

;>   0 .............:-=+%#@@@#%+=-:....................................
;>  20 ..............:-=+%#@@@#%+=-:...................................
;>  40 .................:-+*%#@@@#*+-:.................................
;>  60 .....................:-+*#@@@@#*=-:.............................
;>  80 .........................:-=+%#@@@#*+=-:........................
;> 100 ..............................:-=*#@@@@%*=-:....................
;> 120 ..................................:-+*#@@@@%*=-:................
;> 140 ....................................::=+%#@@@#%+=::.............
;> 160 .....................................:-=+%#@@@#%+=-:............
;> and 160 steps in reverse:
;>   0 .............:-=+%#@@@#%+=-:....................................
