;; Bennett's method makes any computation reversible and clean: compute, copy the answer, uncompute.
;;
;; The Collatz rule halves an even number and takes an odd n to 3n + 1. It forgets: 10 may have
;; come from 20 or from 3. So each step leaves a note on a stack, and running the steps back
;; takes the notes off again.

(defspace notes 600)
(defword note-count 0)

(defsub collatz-step (n)
  (scope odd
    (odd <- (n & 1))
    (if odd then
      (n *= 3)
      (n ++)
     else
      (n >=> 1))
    (call push odd notes note-count)))

;; Adds to steps the number that n takes to reach 1, and changes nothing else.
(defsub collatz-length (n steps)
  (assert (n > 0))
  ;; `with` runs its first statement, then the rest, then the first in reverse.
  (with (from (note-count = 0) loop (call collatz-step n) until (n = 1))
    (steps += note-count)))

(defsub show (n)
  (scope steps
    (with (call collatz-length n steps)
      (printf "%d reaches 1 in %d steps, with %d notes left over\n" n steps note-count))))

(defmain bennett
  (call show 6)
  (call show 27)
  (call show 871))

;> 6 reaches 1 in 8 steps, with 0 notes left over
;> 27 reaches 1 in 111 steps, with 0 notes left over
;> 871 reaches 1 in 178 steps, with 0 notes left over
