;; A run-length coder. Only the encoder is written: decoding is rcall.
;;
;; The code is a pair of bytes for each run: how long it is, then the byte that is repeated.

(defconst longest-run 255)

;; Takes the run that starts at text[at] out of the text, and describes it in count and byte.
(defsub take-run (text size at count byte)
  (byte <-> (text _ at))
  (at ++)
  (count ++)
  (from (count = 1)
   loop
    ((text _ at) -> byte)
    (at ++)
    (count ++)
   until ((at = size) || (count = longest-run) || ((text _ at) != byte)))
  (assert (count > 0) "the code is damaged"))

;; Uses up the text and its size, leaving zeros, and makes the code and its size.
(defsub encode (text size code code-size)
  (scope at
    (from (code-size = 0)
     loop
      (call take-run text size at (code _ code-size) (code _ (code-size + 1)))
      (code-size += 2)
     until (at = size))
    (at -> size))
  ;; The runs add up to the size, so that can go too.
  (for run = 0 until code-size by 2
    (size -= (code _ run)))
  (assert ((code-size & 1) = 0) "the code was cut short"))
