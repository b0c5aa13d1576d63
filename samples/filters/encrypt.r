;; A filter that encrypts a file.
;;
;;   pendulum run encrypt.r --input - --input-format bytes --input-length --output bytes < IN > OUT

(include "../parts/files.r")
(include "../parts/cipher.r")

(defstring key "sixteen byte key")
(defspace bytes (largest-file + 8))
(defword size 0)

(defmain encrypt-file
  (call read-file bytes size largest-file)
  (call encrypt bytes size key)
  (call write-file bytes size))
