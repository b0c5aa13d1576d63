;; Arithmetic modulo a prime: Pascal's triangle, a product of polynomials, and the digits of the result.
(defconst p 7681)
(defconst n 96)
(defspace triangle (n * n))
(defspace product (2 * n))
(defspace horner ((2 * n) + 1))
(defspace digits 10)
(defword value 0)

(defsub pascal ()
  (for row = 0 until n
    ((triangle _ (row * n)) <- 1)
    (for k = 1 until (row + 1)
      ((triangle _ ((row * n) + k)) <-
        (((triangle _ (((row - 1) * n) + (k - 1))) + (triangle _ (((row - 1) * n) + k))) % p)))))

(defsub add-mod (x y)
  (x += y)
  (if (x >= p) then (x -= p) fi (x < y)))

(defsub multiply (a b out)
  (for i = 0 until n
    (for j = 0 until n
      (call add-mod (out _ (i + j)) (((a _ i) * (b _ j)) % p)))))

(defsub evaluate (x)
  (for i = 0 until (2 * n)
    ((horner _ (i + 1)) <- ((((horner _ i) * x) + (product _ i)) % p))))

(defsub count-digits (number)
  ((digits _ (number % 10)) ++)
  (if (number >= 10) then (call count-digits (number / 10))))

(defmain polynomials
  (with (call pascal)
    (for round = 1 to 2
      (with ((call multiply (triangle + ((n - 1) * n)) (triangle + ((n - round) * n)) product)
             (call evaluate (round + 1)))
        (value += (horner _ (2 * n)))
        (for i = 0 until (2 * n) (call count-digits (product _ i))))))
  (printf "value %d, zeros %d, nines %d\n" value (digits _ 0) (digits _ 9)))

; long: round = 1 to 2 => round = 1 to 80

;> value 5487, zeros 107, nines 122
