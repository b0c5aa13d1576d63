;; Encrypts a file with a block cipher, and decrypts it with nothing but rcall.

(include "parts/cipher.r")

(defembed message "data/message.txt")
(defspace bytes ((length message) + 8))
(defstring key "sixteen byte key")

(defmain cipher
  (let (size <- (length message))
    (with (call copy message bytes size)
      (call encrypt bytes size key)
      (for i = 0 until size
        (printf "%02x" (bytes _ i)))
      (println)

      (rcall encrypt bytes size key)
      (for i = 0 until size
        (printf "%c" (bytes _ i))))))

;> 81f21449670f08752e910b0e7629bfb996763cb8c10f75d5d23dbd82c2bcef23
;> What is done can be undone.
