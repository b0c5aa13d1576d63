(defsub f (n)
  (for i = 1 to n)) ; error: runaway-loop
(defmain main (rcall f 0))
