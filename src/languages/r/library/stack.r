;; Stacks: an array of zeros, and a variable that counts the words on it.

;; Moves value onto the stack, leaving 0 behind.
(defsub push (value stack depth)
  (assert (depth >= 0))
  (assert ((stack _ depth) = 0))
  (value <-> (stack _ depth))
  (depth ++)
  ;; What pop needs, since it starts from this end.
  (assert (value = 0))
  (assert (depth > 0)))

;; Moves the top of the stack into value.
(defsub pop (value stack depth)
  (assert (depth > 0))
  (assert (value = 0))
  (rcall push value stack depth))

(deftest pop-gives-the-last-word-pushed
  (scope (value depth (stack 3))
    (for i = -1 to 1
      (value <- i)
      (call push value stack depth))
    (assert (depth = 3))
    (for i = -1 to 1
      (call pop value stack depth)
      (value -> (- i)))))
