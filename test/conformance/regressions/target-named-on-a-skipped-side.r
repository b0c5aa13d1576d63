;; The index of each target names that very word, on a side of `||` or `&&` that is skipped.
(defword w 5)
(defword yes 1)
(defarray a 7 8 9)
(defmain main
  ((a _ (yes || (a _ 1))) += 3) (println (a _ 1))
  ((a _ 0) += (yes || (a _ 0))) ((a _ 0) += 10) (println (a _ 0))
  (for i = 1 to 40 ((a _ 2) ^= (yes || ((a _ 2) & 1))) ((a _ 2) += 3)) (println (a _ 2))
  ((* (((& w) - 1) + (yes || w))) -= 5) (println w)
  ((a _ (yes || (a _ 1))) <-> w) (println w) (println (a _ 1))
  ((a _ (yes || (a _ 2))) <-> (a _ 2)) (println (a _ 1)) (println (a _ 2))
  (let (v <-> (a _ (yes || (a _ 1)))) (v ++)) (println (a _ 1))
  (- (a _ (yes || (a _ 1)))) (println (a _ 1))
  (call bump (a _ (yes || (a _ 1)))) (println (a _ 1))
  (with ((a _ (0 && yes)) ++) ((a _ ((! yes) && (a _ 0))) <=< 1)) (println (a _ 0))
  (for i = 1 to 3 ((a _ ((! yes) && (a _ 0))) += i) ((a _ ((! yes) && (a _ 0))) ^= i)) (println (a _ 0)))
(defsub bump (n) (n ++))

;> 11
;> 18
;> 89
;> 0
;> 11
;> 0
;> 89
;> 0
;> 90
;> -90
;> -89
;> 37
;> 45
