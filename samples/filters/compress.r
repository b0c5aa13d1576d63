;; A filter that run-length codes a file.
;;
;;   pendulum run compress.r --input - --input-format bytes --input-length --output bytes < IN > OUT

(include "../parts/files.r")
(include "../parts/run-length.r")

(defspace text largest-file)
(defspace code (2 * largest-file))
(defword size 0)
(defword code-size 0)

(defmain compress
  (call read-file text size (length text))
  (call encode text size code code-size)
  (call write-file code code-size))
