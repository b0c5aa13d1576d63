;; The block cipher XTEA, with padding and chaining. Only encryption is written: decryption is rcall.
;;
;; XTEA is by David Wheeler and Roger Needham. With a fixed first block and no check against
;; tampering, this use of it is a lesson and not a way to keep secrets.

(defconst delta #x9e3779b9)

(defsub stir (half other key)
  (half += ((((other << 4) ^ (other >> 5)) + other) ^ key)))

;; Encrypts two words under a key of four.
(defsub xtea (left right key)
  (scope sum
    (for round = 1 to 32
      (call stir left right (sum + (key _ (sum & 3))))
      (sum += delta)
      (call stir right left (sum + (key _ ((sum >> 11) & 3)))))
    (sum -> (delta * 32))))

;; Fills the last block with 1 to 8 bytes that each say how many they are.
(defsub pad (bytes size)
  (scope extra
    (extra <- (8 - (size & 7)))
    (for i = 0 until extra
      ((bytes _ size) <- extra)
      (size ++))
    (assert ((extra >= 1) && (extra <= 8)) "the key is wrong, or the file is damaged")
    (extra -> (bytes _ (size - 1)))))

;; Encrypts size bytes in place. The array needs room for 8 more.
(defsub encrypt (bytes size key)
  (call pad bytes size)
  (with (call pack-bytes bytes bytes size)
    (for block = 0 until (size >> 3)
      (let (pair <- (bytes + (block << 1)))
        ;; Mixing in the block before makes equal blocks come out different.
        (if (block > 0) then
          ((pair _ 0) ^= (pair _ -2))
          ((pair _ 1) ^= (pair _ -1)))
        (call xtea (pair _ 0) (pair _ 1) key))))
  (assert ((size > 0) && ((size & 7) = 0)) "the file was cut short"))

(defarray test-key #x00010203 #x04050607 #x08090a0b #x0c0d0e0f)

(deftest xtea-gives-the-published-answer
  (scope (left right)
    (left <- #x41424344)
    (right <- #x45464748)
    (call xtea left right test-key)
    (left -> #x497df3d0)
    (right -> #x72612cb5)))
