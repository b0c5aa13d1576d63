;; A filter that undoes encrypt.r, by calling its cipher in reverse.
;;
;;   pendulum run decrypt.r --input - --input-format bytes --input-length --output bytes < IN > OUT

(include "../parts/files.r")
(include "../parts/cipher.r")

(defstring key "sixteen byte key")
(defspace bytes (largest-file + 8))
(defword size 0)

(defmain decrypt-file
  (call read-file bytes size (length bytes))
  (rcall encrypt bytes size key)
  (call write-file bytes size))
