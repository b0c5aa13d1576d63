;; What externs.pal does.

(defsub stir (a b)
  (a += (b & 255))
  (b <=< 3))
