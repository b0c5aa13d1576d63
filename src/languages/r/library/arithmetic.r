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

;; Xors the two words of the unsigned 64-bit product into high and low. The product of two
;; 16-bit halves leaves room in a word for a carry of 16 bits.
(defsub mult-wide (a b high low)
  (let ((a0 <- (a & #xffff))
        (a1 <- (a >> 16))
        (b0 <- (b & #xffff))
        (b1 <- (b >> 16))
        (first <- (a0 * b0))
        (second <- ((a1 * b0) + (first >> 16)))
        (third <- ((a0 * b1) + (second & #xffff))))
    (low ^= ((third << 16) | (first & #xffff)))
    (high ^= ((a1 * b1) + (second >> 16) + (third >> 16)))))

;; Adds a / b to quotient and a % b to remainder.
(defsub divmod (a b quotient remainder)
  (assert (b != 0))
  (quotient += (a / b))
  (remainder += (a % b)))

;; Divides number in place, and puts what is left over in remainder. Nothing is lost, so rcall
;; multiplies the number back.
(defsub divide (number divisor remainder)
  (assert (divisor != 0))
  (assert (remainder = 0))
  (remainder <-> number)
  (number <- (remainder / divisor))
  (remainder -= (number * divisor)))

;; Adds the square root of n, rounded down, to root.
(defsub isqrt (n root)
  (assert (n >= 0))
  (scope (rest found)
    (with ((rest <- n) (call _take-square rest found))
      (root += found))))

;; Takes the largest square out of rest, finding its root a bit at a time from the top.
(defsub _take-square (rest root)
  (for shift = 15 downto 0
    (let (bit <- (1 << shift))
      ;; (root + bit)² − root² is (2 root + bit) bit.
      (if (rest >= (((root << 1) + bit) << shift)) then
        (rest -= (((root << 1) + bit) << shift))
        (root += bit)
       fi (root & bit)))))

(deftest smf-adds-a-fraction-of-a-number
  (let (sum <- 7)
    (with ((call smf 1000 -0.25 sum) (call _smf 0.5 -64 sum))
      (assert (sum = -275)))))

(deftest mult-squares-and-wraps
  (scope (n square)
    (with ((n <- 65537) (call mult n n square))
      (assert (square = 131073)))))

(deftest mult-wide-carries-into-the-high-word
  (scope (high low)
    (with (call mult-wide -1 -1 high low)
      (assert ((high = -2) && (low = 1))))
    (with (call mult-wide #x12345678 #x9abcdef0 high low)
      (assert ((high = #x0b00ea4e) && (low = #x242d2080))))))

(deftest divmod-rounds-toward-zero
  (scope (quotient remainder)
    (with (call divmod -17 5 quotient remainder)
      (assert ((quotient = -3) && (remainder = -2))))
    (with (call divmod -2147483648 -1 quotient remainder)
      (assert ((quotient = -2147483648) && (remainder = 0))))))

(deftest divide-takes-off-a-digit-and-rcall-puts-one-on
  (scope (n digit)
    (n <- 1997)
    (call divide n 10 digit)
    (assert (n = 199))
    (digit -> 7)
    (digit <- 9)
    (rcall divide n 10 digit)
    (n -> 1999)))

(deftest isqrt-rounds-down
  (for n = 0 to 50
    (scope root
      (with (call isqrt n root)
        (assert ((root * root) <= n))
        (assert (((root + 1) * (root + 1)) > n))))))

(deftest isqrt-of-the-largest-word
  (scope root
    (call isqrt 2147483647 root)
    (root -> 46340)))
