;; The lossless 5/3 integer wavelet transform of JPEG 2000, whose inverse is rcall.
;;
;; Each half of the samples is corrected by a rounded guess made from the other half. The guess can
;; be made again, so the rounding loses nothing. A smooth signal becomes mostly small numbers,
;; which compress well.

(defarray signal 100 104 108 112 116 120 124 128 131 133 134 134 133 131 128 124)

;; One level, in place, on an even number of samples that lie gap apart. At the two ends, the one
;; neighbour counts twice.
(defsub lift (x count gap)
  (for pair = 0 until (count / (gap << 1))
    (let (odd <- (((pair << 1) + 1) * gap))
      (if ((odd + gap) < count) then
        ((x _ odd) -= (((x _ (odd - gap)) + (x _ (odd + gap))) asr 1))
       else
        ((x _ odd) -= (x _ (odd - gap))))))
  (for pair = 0 until (count / (gap << 1))
    (let (even <- ((pair << 1) * gap))
      (if (even > 0) then
        ((x _ even) += (((x _ (even - gap)) + (x _ (even + gap)) + 2) asr 2))
       else
        ((x _ even) += (((x _ gap) + 1) asr 1))))))

;; Each level transforms the smooth half that the one before left in the even places.
(defsub transform (x count levels)
  (for level = 0 until levels
    (call lift x count (1 << level))))

(defsub show ()
  (for i = 0 until (length signal)
    (printf "%4d" (signal _ i)))
  (println))

(defmain wavelet
  (print "signal:     ")
  (call show)
  (call transform signal (length signal) 3)
  (print "transformed:")
  (call show)
  (rcall transform signal (length signal) 3)
  (print "restored:   ")
  (call show))

;> signal:      100 104 108 112 116 120 124 128 131 133 134 134 133 131 128 124
;> transformed: 100   0   0   0   0   0   0   1 133   1   2   1   0   1  -7  -4
;> restored:    100 104 108 112 116 120 124 128 131 133 134 134 133 131 128 124
