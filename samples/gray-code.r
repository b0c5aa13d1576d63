;; A program of three files, one of them assembly, which call and rcall run in both directions.

(include "parts/bits.r")

;; Turns a number into its Gray code, in which neighbouring numbers differ in one bit.
(defextern gray (word) "parts/gray.pal")

(defmain gray-code
  (println "n  code  bits changed")
  (for n = 1 to 8
    (scope (before code changed)
      (with ((before <- (n - 1)) (call gray before)
             (code <- n) (call gray code)
             (call count-ones (code ^ before) changed))
        (printf "%d  %04b  %d\n" n code changed))))
  (scope word
    (word <- #b1000)
    (rcall gray word)
    (printf "1000 is the code of %d\n" word)
    (word -> 15)))
