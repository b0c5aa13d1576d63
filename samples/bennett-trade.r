;; Bennett's trade of time for space, at three settings. See it with `pendulum profile --space`.
;;
;; A step that forgets can be made reversible by keeping every state, and undoing them all at the
;; end. Bennett (1989) keeps fewer: cut the run into parts, keep only the state between two parts,
;; and treat each part in the same way. With k parts at each of n levels, k^n steps cost
;; (2k - 1)^n, and n(k - 1) states are kept at once.

(defconst size 32) ; words in a state
(defspace first size)
(defspace last size)
(defspace kept (63 * size))

(deffun around (state i) (state _ (i & (size - 1))))

;; Xors the next state into `next`, by Wolfram's rule 30 on a ring. Two states can have the same
;; successor, so this cannot be done in place.
(defsub step (state next)
  (for i = 0 until size
    ((next _ i) ^= ((around state (i - 1)) ^ ((state _ i) | (around state (i + 1)))))))

;; Xors the state parts^levels steps later into `result`, and leaves `room` as the zeros that it was.
(defsub advance (state result room parts levels)
  (assert ((parts >= 2) && (levels >= 0)))
  (if (levels = 0) then
    (call step state result)
   else
    (let ((rest <- (room + ((parts - 1) * size))) (inner <- (levels - 1)))
      (with ((call advance state room rest parts inner)
             (for part = 1 until (parts - 1)
               (call advance (room + ((part - 1) * size)) (room + (part * size)) rest parts inner)))
        (call advance (rest - size) result rest parts inner)))))

(defsub show (parts levels)
  (with (call advance first last kept parts levels)
    (printf "%2d parts, %d deep: %08x %08x\n" parts levels (last _ 0) (last _ 1))))

(defmain bennett-trade
  (for i = 0 until size
    ((first _ i) <- ((i + 1) * #x9e3779b9)))
  (call show 64 1) ; 127 steps, 63 states
  (call show 8 2)  ; 225 steps, 14 states
  (call show 2 6)) ; 729 steps, 6 states

;> 64 parts, 1 deep: f2fac63f 3b3db810
;>  8 parts, 2 deep: f2fac63f 3b3db810
;>  2 parts, 6 deep: f2fac63f 3b3db810
