;; The routines that compiled code calls for powers and formatted output. They run without checks, and
;; programs cannot name them.

;; Adds factor times base to the power of exponent to sum, or nothing if the exponent is negative.
(defsub power (base exponent factor sum)
  (if (exponent > 1) then
    (if (exponent & 1) then
      (call power (base * base) (exponent asr 1) (factor * base) sum)
     else
      (call power (base * base) (exponent asr 1) factor sum)))
  (if (exponent = 1) then
    (sum += (factor * base)))
  (if (exponent = 0) then
    (sum += factor)))

;; Output. A string item is the word 256 and then words of text, of which the last has a zero top byte.

(defsub print-repeated (character count)
  (for i = 0 until count
    (rawprint 256)
    (rawprint character)))

;; Goes before text that is gap characters narrower than its field. fill is the character to put
;; before it, or 0 for spaces after it. An empty string keeps a number from being spaced.
(defsub begin-field (gap negative fill)
  (if (fill = #\0) then
    (call print-repeated #\- negative)
    (call print-repeated fill gap)
   else
    (if fill then
      (call print-repeated fill gap))
    (call print-repeated #\- negative))
  (print ""))

(defsub end-field (gap fill)
  (if (! fill) then
    (call print-repeated 32 gap))
  (print ""))

;; Flipping the top bits makes a signed comparison an unsigned one.
(defsub count-decimal-digits (n digits)
  (let (flipped <- (n ^ #x80000000))
    (digits += (1 + (flipped >= (10 ^ #x80000000))))
    (digits += ((flipped >= (100 ^ #x80000000)) + (flipped >= (1000 ^ #x80000000))))
    (digits += ((flipped >= (10000 ^ #x80000000)) + (flipped >= (100000 ^ #x80000000))))
    (digits += ((flipped >= (1000000 ^ #x80000000)) + (flipped >= (10000000 ^ #x80000000))))
    (digits += ((flipped >= (100000000 ^ #x80000000)) + (flipped >= (1000000000 ^ #x80000000))))))

;; Counts the bits up to the highest that is set, and at least one.
(defsub count-bits (n bits)
  (from (bits = 0) do (bits ++) until ((bits = 32) || ((n & (-1 << bits)) = 0))))

(defsub print-decimal (magnitude negative width fill)
  (scope digits
    (with (call count-decimal-digits magnitude digits)
      (let (gap <- ((width - digits) - negative))
        (call begin-field gap negative fill)
        (print magnitude :sign unsigned)
        (call end-field gap fill)))))

(defsub print-signed (n width fill)
  (call print-decimal ((n ^ (n asr 31)) - (n asr 31)) (n < 0) width fill))

(defsub print-unsigned (n width fill)
  (call print-decimal n 0 width fill))

(defsub print-hex (n width fill)
  (scope bits
    (with (call count-bits n bits)
      (let (gap <- (width - ((bits + 3) >> 2)))
        (call begin-field gap 0 fill)
        (print n :base 16)
        (call end-field gap fill)))))

(defsub print-binary (n width fill)
  (scope bits
    (with (call count-bits n bits)
      (call begin-field (width - bits) 0 fill)
      (for i = 1 to bits
        (call print-repeated (#\0 + ((n asr (bits - i)) & 1)) 1))
      (call end-field (width - bits) fill))))

(defsub print-character (n width fill)
  (call begin-field (width - 1) 0 fill)
  (call print-repeated (n & 255) 1)
  (call end-field (width - 1) fill))

;; The digit is (10 * fraction) / 2^31, found as (5/4 * fraction) / 2^28 so that it fits a word.
(defsub print-places (fraction places)
  (if places then
    (call print-repeated (#\0 + (((fraction + (fraction >> 2)) asr 28) & 15)) 1)
    (call print-places ((fraction * 10) & #x7FFFFFFF) (places - 1))))

(defsub print-fraction (n width fill places)
  (let (magnitude <- ((n ^ (n asr 31)) - (n asr 31)))
    (let (gap <- ((width - (n < 0)) - ((1 + (places > 0)) + places)))
      (call begin-field gap (n < 0) fill)
      (call print-repeated (#\0 + (magnitude < 0)) 1)
      (call print-repeated #\. (places > 0))
      (call print-places (magnitude & #x7FFFFFFF) places)
      (call end-field gap fill))))

;; Counts the bytes before the first zero, and at most limit.
(defsub count-bytes (text limit bytes)
  (from (bytes = 0)
   loop
    (bytes ++)
   until ((bytes = limit) || (((text _ (bytes >> 2)) & (255 << (bytes << 3))) = 0))))

(defsub print-string (text limit)
  (scope bytes
    (with (call count-bytes text limit bytes)
      (rawprint 256)
      (for i = 0 until (bytes >> 2)
        (rawprint (text _ i)))
      (rawprint ((text _ (bytes >> 2)) & ((1 << (bytes << 3)) - 1))))))

;; A byte of UTF-8 begins a character unless its top bits are 10.
(defsub count-characters (text limit characters)
  (scope bytes
    (with (call count-bytes text limit bytes)
      (for i = 0 until bytes
        (characters += ((((text _ (i >> 2)) asr (i << 3)) & #xC0) != #x80))))))

(defsub print-padded-string (text limit width fill)
  (scope characters
    (with (call count-characters text limit characters)
      (call begin-field (width - characters) 0 fill)
      (call print-string text limit)
      (call end-field (width - characters) fill))))
