;; A program of three files, one of them assembly, which call and rcall run in both directions.

(include "parts/bits.r")

;; Turns a number into its Gray code, in which neighbouring numbers differ in one bit.
(defextern gray (word) "parts/gray.pal")

(defmain gray-code
  (println "n  code  bits changed")
  (for n = 1 to 8
    (scope (before code changed)
      (with ((before <- (n - 1))
             (call gray before)
             (code <- n)
             (call gray code)
             (call count-ones (code ^ before) changed))
        (printf "%d  %04b  %d\n" n code changed))))
  (scope word
    (word <- #b1000)
    (rcall gray word)
    (printf "1000 is the code of %d\n" word)
    (word -> 15)))

;> n  code  bits changed
;> 1  0001  1
;> 2  0011  1
;> 3  0010  1
;> 4  0110  1
;> 5  0111  1
;> 6  0101  1
;> 7  0100  1
;> 8  1100  1
;> 1000 is the code of 15
