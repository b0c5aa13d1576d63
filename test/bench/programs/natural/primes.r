;; Modular arithmetic: Fermat's test by repeated squaring, and inverses by Euclid's algorithm.
(defconst first 20001)
(defconst candidates 400)
(defconst modulus 10007)
(defspace squares 16)
(defspace partial 17)
(defspace quotients 32)
(defword probable 0)
(defword inverse-sum 0)

(defsub power-steps (base exponent m)
  ((squares _ 0) <- (base % m))
  (for i = 1 until 16
    ((squares _ i) <- (((squares _ (i - 1)) * (squares _ (i - 1))) % m)))
  ((partial _ 0) <- 1)
  (for i = 0 until 16
    (if (((exponent >> i) & 1) = 1) then
      ((partial _ (i + 1)) <- (((partial _ i) * (squares _ i)) % m))
     else
      ((partial _ (i + 1)) <- (partial _ i)))))

(defsub power-mod (base exponent m result)
  (with (call power-steps base exponent m)
    (result += (partial _ 16))))

;; Ends with the greatest common divisor in a, and with x such that x times the first b is a, modulo the first a.
(defsub euclid (a b x y steps)
  (from (steps = 0)
   loop
    ((quotients _ steps) <- (a / b))
    (a -= ((quotients _ steps) * b))
    (x -= ((quotients _ steps) * y))
    (a <-> b)
    (x <-> y)
    (steps ++)
   until (b = 0)))

(defmain number-theory
  (for k = 0 until candidates
    (let (n <- (first + (2 * (k % 10000))))
      (scope result
        (with (call power-mod 2 (n - 1) n result)
          (if (result = 1) then (probable ++)))))
    (scope (a b x y steps)
      (with ((a <- modulus) (b <- (((k * 37) % (modulus - 1)) + 1)) (y <- 1)
             (call euclid a b x y steps))
        (inverse-sum += ((x + modulus) % modulus)))))
  (printf "%d probable primes, inverses sum to %d\n" probable inverse-sum))

; long: (defconst candidates 400) => (defconst candidates 12000)

;> 80 probable primes, inverses sum to 2055889
