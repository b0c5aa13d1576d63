(defstring s "abc")
(defsub f (x) (x ++) (print s))
(defmain main
  (call f (s _ 0))) ; error: alias
