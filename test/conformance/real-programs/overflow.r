(defword w -65536)
(defmain main
  (w *= 32768)
  (w /= -1)) ; error: overflow
