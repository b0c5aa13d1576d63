;; Multiplies by shifting and adding, as the machine must: it has no multiply instruction.

;; Adds a times b to product. The factors stay, since a product alone does not say what they were.
(defsub multiply (a b product)
  (for bit = 0 to 31
    (if ((a >> bit) & 1) then
      (product += (b << bit)))))

(defsub show (a b)
  (scope product
    (call multiply a b product)
    (printf "%d * %d = %d\n" a b product)
    (assert (product = (a * b)))
    ;; Nothing can be thrown away, so the product is taken off again.
    (rcall multiply a b product)))

(defmain multiplication
  (call show 6 7)
  (call show -12 34)
  (call show 12345 6789))

;> 6 * 7 = 42
;> -12 * 34 = -408
;> 12345 * 6789 = 83810205
