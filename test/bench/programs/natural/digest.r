;; Three checksums of one message: FNV-1a, Adler-32, and a compression function with the rounds of SHA-256.
(defconst size 1024)
(defspace message size)
(defspace states (size + 1))
(defspace w 64)
(defarray state #x6a09e667 #xbb67ae85 #x3c6ef372 #xa54ff53a #x510e527f #x9b05688c #x1f83d9ab #x5be0cd19)
(defword fnv-total 0)
(defword adler-total 0)

;; Keeps every state, since a product cannot be made in place.
(defsub fnv ()
  ((states _ 0) <- #x811c9dc5)
  (for i = 0 until size
    ((states _ (i + 1)) <- (((states _ i) ^ (message _ i)) * 16777619))))

(defsub add-mod (x y m)
  (x += y)
  (if (x >= m) then (x -= m) fi (x < y)))

(defsub adler (a b)
  (a ++)
  (for i = 0 until size
    (call add-mod a (message _ i) 65521)
    (call add-mod b a 65521)))

(defsub expand (block)
  (for t = 0 until 16
    (for k = 0 until 4
      ((w _ t) ^= ((message _ (((block * 64) + (t * 4)) + k)) << (24 - (k * 8))))))
  (for t = 16 until 64
    (let (x <- (w _ (t - 15)))
      (let (y <- (w _ (t - 2)))
        ((w _ t) += ((w _ (t - 16)) + (w _ (t - 7))))
        ((w _ t) += ((((x >> 7) | (x << 25)) ^ ((x >> 18) | (x << 14))) ^ (x >> 3)))
        ((w _ t) += ((((y >> 17) | (y << 15)) ^ ((y >> 19) | (y << 13))) ^ (y >> 10)))))))

(defsub rounds (a b c d e f g h)
  (for t = 0 until 64
    (h += ((((e >> 6) | (e << 26)) ^ ((e >> 11) | (e << 21))) ^ ((e >> 25) | (e << 7))))
    (h += ((e & f) ^ ((~ e) & g)))
    (h += (w _ t))
    (d += h)
    (h += ((((a >> 2) | (a << 30)) ^ ((a >> 13) | (a << 19))) ^ ((a >> 22) | (a << 10))))
    (h += (((a & b) ^ (a & c)) ^ (b & c)))
    (h <-> g) (g <-> f) (f <-> e) (e <-> d) (d <-> c) (c <-> b) (b <-> a)))

(defmain checksums
  (for round = 1 to 20
    (with (for i = 0 until size ((message _ i) <- (((i * i) + (round * 7)) % 251)))
      (with (call fnv) (fnv-total ^= (states _ size)))
      (scope (a b)
        (with (call adler a b) (adler-total += ((b << 16) | a))))
      (for block = 0 until (size / 64)
        (with (call expand block)
          (call rounds (state _ 0) (state _ 1) (state _ 2) (state _ 3)
                       (state _ 4) (state _ 5) (state _ 6) (state _ 7))))))
  (printf "%x %x %x %x\n" fnv-total adler-total (state _ 0) (state _ 7)))

; long: round = 1 to 20 => round = 1 to 800

;> 6e01c442 68a864ce c808e183 b84e3e87
