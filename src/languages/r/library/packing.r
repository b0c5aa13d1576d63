;; Packing moves count narrow items, held one to a word, into wider ones, first item lowest, and
;; leaves zeros behind. Unpacking is its inverse. Both work in place, given one array twice.

;; Four bytes to a word, as defstring holds them.
(defsub pack-bytes (bytes words count)
  (assert (count >= 0))
  (call _pack bytes words count 3 2))

(defsub unpack-bytes (words bytes count)
  (assert (count >= 0))
  (rcall _pack bytes words count 3 2))

;; Two 16-bit halves to a word.
(defsub pack-halves (halves words count)
  (assert (count >= 0))
  (call _pack halves words count 4 1))

(defsub unpack-halves (words halves count)
  (assert (count >= 0))
  (rcall _pack halves words count 4 1))

;; Two bytes to a 16-bit half, each half in a word of its own.
(defsub pack-byte-pairs (bytes halves count)
  (assert (count >= 0))
  (call _pack bytes halves count 3 1))

(defsub unpack-byte-pairs (halves bytes count)
  (assert (count >= 0))
  (rcall _pack bytes halves count 3 1))

;; Puts 2^group items of 2^width bits in each packed word. An item leaves its word before any
;; other is written there, which is why this works in place.
(defsub _pack (unpacked packed count width group)
  (let (largest <- ((1 << (1 << width)) - 1))
    (for i = 0 until count
      (scope (item word shift)
        (with ((word <- (i >> group)) (shift <- ((i - (word << group)) << width)))
          (item <-> (unpacked _ i))
          (assert ((unpacked _ i) = 0))
          (assert ((item >= 0) && (item <= largest)))
          (assert ((((packed _ word) >> shift) & largest) = 0))
          ((packed _ word) ^= (item << shift))
          (item ^= (((packed _ word) >> shift) & largest)))))))

(deftest pack-bytes-leaves-a-part-word
  (scope ((bytes 5) (words 2))
    (for i = 0 to 4
      ((bytes _ i) <- (#xfb + i)))
    (call pack-bytes bytes words 5)
    (assert (((words _ 0) = #xfefdfcfb) && ((words _ 1) = #xff)))
    (assert (((bytes _ 0) = 0) && ((bytes _ 4) = 0)))
    (call unpack-bytes words bytes 5)
    (for i = 0 to 4
      ((bytes _ i) -> (#xfb + i)))))

(deftest bytes-to-halves-to-words-in-place
  (scope ((array 4))
    (for i = 0 to 3
      ((array _ i) <- (#x81 + i)))
    (call pack-byte-pairs array array 4)
    (assert (((array _ 0) = #x8281) && ((array _ 1) = #x8483)))
    (call pack-halves array array 2)
    ((array _ 0) -> #x84838281)))

(deftest words-to-halves-to-bytes-in-place
  (scope ((array 4))
    ((array _ 0) <- #x84838281)
    (call unpack-halves array array 2)
    (assert (((array _ 0) = #x8281) && ((array _ 1) = #x8483)))
    (call unpack-byte-pairs array array 4)
    (for i = 0 to 3
      ((array _ i) -> (#x81 + i)))))
