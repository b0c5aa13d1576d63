;; The order does not matter: the word is read by its name, and only then changed as the parameter.
(defword w 1)
(defsub f (x) (printword w) (x ++))
(defmain main
  (call f w)) ; error: alias
