;; Each call's two words look apart, and all but the last are.
(defarray a 1 2 3 4 5 6 7 8)
(defsub mix (x y) (x += y))
(defmain main
  (for stage = 0 until 3
    (let ((half <- (1 << stage)) (far <- (half + half)))
      (for i = 0 until (8 - far)
        (let (j <- (i + half)) (call mix (a _ i) (a _ j))))))
  (for i = 0 until 8 (for j = (i + 1) until 8 (call mix (a _ i) (a _ j))))
  (for i = 0 until 8 (for j = i downto 0 (call mix (a _ j) (a _ i))))) ; error: alias
