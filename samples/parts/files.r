;; Whole files in and out, a byte to a word, for the programs in filters/.

(defconst largest-file (1 << 22))

;; Needs --input-length, which puts the size before the bytes.
(defsub read-file (bytes size room)
  (read size)
  (assert (size <= room) "the file is too large")
  (for i = 0 until size
    (read (bytes _ i))))

(defsub write-file (bytes size)
  (for i = 0 until size
    (rawprint (bytes _ i))))
