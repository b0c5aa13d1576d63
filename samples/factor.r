;; Breaks a number into primes; in reverse, the same routine multiplies them together.

;; Adds the least prime factor of n to prime.
(defsub least-factor (n prime)
  (scope (root trial)
    (with ((call isqrt n root)
           (trial <- 2)
           (from (trial = 2) loop (trial ++) until ((trial > root) || ((n % trial) = 0))))
      (if (trial > root) then
        (prime += n)
       else
        (prime += trial)))))

;; Divides n down to nothing, and leaves its prime factors on a stack.
(defsub factor (n stack count)
  (assert (n > 0))
  (from (count = 0)
   loop
    (scope prime
      (call least-factor n prime)
      (n /= prime)
      (call push prime stack count))
   until (n = 1))
  (n -> 1))

(defsub show (number)
  (scope (n count (primes 31))
    (n <- number)
    (call factor n primes count)
    (printf "%d = %d" number (primes _ 0))
    (for i = 1 until count
      (printf " * %d" (primes _ i)))
    (println)
    (rcall factor n primes count)
    (n -> number)))

(defmain factoring
  (call show 360)
  (call show 1997)
  (call show 2001)
  (call show 2147483646))

;> 360 = 2 * 2 * 2 * 3 * 3 * 5
;> 1997 = 1997
;> 2001 = 3 * 23 * 29
;> 2147483646 = 2 * 3 * 3 * 7 * 11 * 31 * 151 * 331
