(defword n 3)
(defmain main
  (scope ((row n)) ; error: bound-changed
    (n ++)))
