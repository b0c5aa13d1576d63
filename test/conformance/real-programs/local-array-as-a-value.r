;; The name and the length of a local array are values, which a routine may change for a while.
(defsub count-down (row count)
  (for i = 0 until 3
    ((* row) += count)
    (row ++)
    (count --))
  (row -= 3)
  (count += 3))
(defword n 3)
(defmain main
  (scope ((row n) sum (twice (2 * (length row))) (none 0))
    (with ((call count-down row (length row)) (call copy row (twice + n) n) (sum += (twice _ 4)))
      (printf "%d %d %d %d\n" (row _ 0) sum (length twice) (length none)))))
;> 3 2 6 0
