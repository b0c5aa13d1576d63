(defword w 3)
(defmain main
  (undo
    (w -> 3))) ; error: not-zero
