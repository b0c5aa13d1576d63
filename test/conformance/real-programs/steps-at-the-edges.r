(defword n 0)
(defmain main
  (for i = 2147483640 until 2147483647 by 5 (print i))
  (for i = -2147483648 to 1073741824 by 1073741824 (print i))
  (for i = -2147483647 downto -2147483648 (print i))
  (for i = n until n by 2 (print i))
  (println)
  (undo (for i = n until (n + 8) by 3 (print i)))
  ;; Without `by`, the body may move the variable, as in a loop that counts up.
  (for i = 9 downto 0 (print i) (i --))
  (println))
;> 2147483640 2147483645 -2147483648 -1073741824 0 1073741824 -2147483647 -2147483648
;> 6 3 0 9 7 5 3 1
