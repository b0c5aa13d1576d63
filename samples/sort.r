;; Sorts an array and yields the permutation, which is exactly what sorting would otherwise forget.

(defarray heights 172 158 191 165 158 183 149 177)
(defspace order (length heights))

;; An insertion sort. Afterwards order[k] is where values[k] came from; it starts as zeros.
(defsub sort (values order count)
  (for next = 0 until count
    ((order _ next) <- next)
    (scope at
      (at <- next)
      (from (at = next)
       loop
        ((values _ at) <-> (values _ (at - 1)))
        ((order _ at) <-> (order _ (at - 1)))
        (at --)
       until ((at = 0) || ((values _ (at - 1)) <= (values _ at))))
      ;; A search of the order would find the same place, so undoing that search clears it.
      (undo
        (from (at = 0) loop (at ++) until ((order _ at) = next))))))

(defsub show (row)
  (for i = 0 until (length heights)
    (printf "%4d" (row _ i)))
  (println))

(defmain sorting
  (call sort heights order (length heights))
  (print "sorted:  ")
  (call show heights)
  (print "order:   ")
  (call show order)
  (rcall sort heights order (length heights))
  (print "unsorted:")
  (call show heights))

;> sorted:   149 158 158 165 172 177 183 191
;> order:      6   1   4   3   0   7   5   2
;> unsorted: 172 158 191 165 158 183 149 177
