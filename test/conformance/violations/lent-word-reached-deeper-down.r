;; The oldest call that lent the word is the one at fault.
(defarray a 1 2)
(defsub inner (y table) (y += (table _ 1)))
(defsub outer (x table)
  (call inner x table))
(defmain main
  (call outer (a _ 0) a)
  (call outer (a _ 1) a)) ; error: alias
