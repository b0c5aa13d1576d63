;; Arithmetic of the standard library.

;; Adds the fractional product of a and b to sum.
(defsub smf (a b sum)
  (sum += (a */ b)))

;; The 1997 library's other name for smf.
(defsub _smf (a b sum)
  (sum += (a */ b)))

;; Adds the product of a and b to sum.
(defsub mult (a b sum)
  (sum += (a * b)))
