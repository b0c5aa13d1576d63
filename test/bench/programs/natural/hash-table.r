;; A hash table with open addressing. Each insertion logs how far it probed, so it can be taken back.
(defconst count 3000)
(defconst slots 4093)
(defspace table slots)
(defspace probes count)
(defword found 0)
(defword looked 0)

;; Xors a mix of key into hash: multiply, then fold the high bits down, twice.
(defsub mix (key hash)
  (let (a <- ((key ^ (key >> 16)) * #x7feb352d))
    (let (b <- ((a ^ (a >> 15)) * #x846ca68b))
      (hash ^= (b ^ (b >> 16))))))

(defsub home-of (key home)
  (scope hash
    (with (call mix key hash)
      (home += ((hash & #x7fffffff) % slots)))))

;; Walks from home to the key, or to the first empty slot.
(defsub probe (key home distance)
  (from (distance = 0)
   loop (distance ++)
   until (((table _ ((home + distance) % slots)) = 0) || ((table _ ((home + distance) % slots)) = key))))

(defsub insert (key distance)
  (scope home
    (with (call home-of key home)
      (call probe key home distance)
      ((table _ ((home + distance) % slots)) <- key))))

(defsub look-up (key)
  (scope (home distance)
    (with ((call home-of key home) (call probe key home distance))
      (looked += (distance + 1))
      (if ((table _ ((home + distance) % slots)) = key) then (found ++)))))

(defmain dictionary
  (for round = 1 to 2
    (with (for i = 0 until count (call insert ((i * 3) + round) (probes _ i)))
      (for key = 1 to count (call look-up (key * 2)))))
  (printf "found %d after looking at %d slots\n" found looked))

; long: round = 1 to 2 => round = 1 to 60

;> found 2000 after looking at 35341 slots
