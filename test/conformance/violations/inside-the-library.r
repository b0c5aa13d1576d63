(defspace stack 2)
(defword depth 0)
(defmain main
  (scope value
    (for i = 0 to 2
      (call push value stack depth)))) ; error: out-of-bounds
