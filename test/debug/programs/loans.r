;; Each loop gives the optimiser another reason to keep a word in a register.
(defword sum 5)
(defword scale 3)
(defword which 1)
(defarray table 4 9 2 7)
(defsub twice (v n)
  (if (n > 0) then
    (v += n)
    (call twice v (n - 1))))
(defmain loans
  (for i = 0 until scale
    (sum += (i * scale))
    ((table _ which) += i))
  (for i = 0 until scale
    (call twice (table _ i) 2)
    (sum ^= (table _ i)))
  (sum += 1)
  (sum += 2)
  (println sum))
