;; The smallest program: it prints a greeting.

(defmain hello
  (println "Hello, world!"))

;> Hello, world!
