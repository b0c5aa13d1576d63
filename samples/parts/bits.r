;; Counting bits, for gray-code.r.

;; Adds the number of 1 bits in word to count.
(defsub count-ones (word count)
  (for bit = 0 to 31
    (count += ((word >> bit) & 1))))
