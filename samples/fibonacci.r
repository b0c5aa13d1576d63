;; Turns n into two Fibonacci numbers, then runs in reverse to get n back.

;; With a and b at 0, uses n up and leaves the nth pair of 1 1, 1 2, 2 3, 3 5, … in a and b.
;; Only the first pair is equal, so the test after `fi` tells which branch was taken.
(defsub fib (a b n)
  (assert ((a = 0) && (b = 0)))
  (assert ((n >= 0) && (n <= 44))) ; the next pair would not fit in a word
  (if (n = 0) then
    (a ++)
    (b ++)
   else
    (n --)
    (call fib a b n)
    (a += b)
    (a <-> b)
   fi (a = b)))

(defmain fibonacci
  (scope (a b n)
    (n <- 10)
    (call fib a b n)
    (printf "call:  a = %d, b = %d, n = %d\n" a b n)
    (rcall fib a b n)
    (printf "rcall: a = %d, b = %d, n = %d\n" a b n)
    (n -> 10)))

;> call:  a = 89, b = 144, n = 0
;> rcall: a = 0, b = 0, n = 10
