;; A filter that undoes compress.r, by calling its encoder in reverse.
;;
;;   pendulum run expand.r --input - --input-format bytes --input-length --output bytes < IN > OUT

(include "../parts/files.r")
(include "../parts/run-length.r")

(defspace text largest-file)
(defspace code (2 * largest-file))
(defword size 0)
(defword code-size 0)

(defmain expand
  (call read-file code code-size (length code))
  (rcall encode text size code code-size)
  (call write-file text size))
