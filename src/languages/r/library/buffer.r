;; Byte buffers: an array of bytes, one to a word as defembed and read give them, and a cursor
;; that indexes it.

;; Writes a defstring's text onto zeros at the cursor, and moves the cursor past it.
(defsub buffer-append (buffer cursor text)
  (assert (cursor >= 0))
  (scope count
    (with (call _text-length text count)
      (for i = 0 until count
        ((buffer _ cursor) <- (((text _ (i >> 2)) >> ((i & 3) << 3)) & 255))
        (cursor ++)))))

;; The same, and then a line feed.
(defsub buffer-append-line (buffer cursor text)
  (assert (cursor >= 0))
  (call buffer-append buffer cursor text)
  ((buffer _ cursor) <- 10)
  (cursor ++))

;; Copies count bytes at the cursor onto zeros in target, and moves the cursor past them.
(defsub buffer-take (buffer cursor target count)
  (assert (cursor >= 0))
  (assert (count >= 0))
  (for i = 0 until count
    ((target _ i) <- (buffer _ cursor))
    (cursor ++)))

;; Moves the cursor forward to the first such byte, where it may be already, or else to end.
;; The distance moved is kept, because the way back cannot be told without it.
(defsub buffer-find (buffer cursor end byte distance)
  (assert ((cursor >= 0) && (cursor <= end)))
  (assert (distance = 0))
  (from (distance = 0)
   loop
    (cursor ++)
    (distance ++)
   until ((cursor = end) || ((buffer _ cursor) = byte))))

;; Moves the cursor back to the last such byte before it, or else to −1.
(defsub buffer-find-back (buffer cursor byte distance)
  (assert (cursor >= 0))
  (assert (distance = 0))
  (cursor --)
  (distance ++)
  (from (distance = 1)
   loop
    (cursor --)
    (distance ++)
   until ((cursor = -1) || ((buffer _ cursor) = byte))))

;; Counts the bytes before the first zero.
(defsub _text-length (text count)
  (from (count = 0)
   loop
    (count ++)
   until ((((text _ (count >> 2)) >> ((count & 3) << 3)) & 255) = 0)))

(deftest buffer-append-line-and-take-it-back-out
  (scope ((text 2) (buffer 11) (taken 8) cursor)
    (with (((text _ 0) <- #x64636261) ; "abcde"
           ((text _ 1) <- #x65)
           (call buffer-append buffer cursor text)
           (call buffer-append-line buffer cursor text))
      (assert (cursor = 11))
      (with ((cursor -= 7) (call buffer-take buffer cursor taken 7))
        (assert (cursor = 11))
        (assert (((taken _ 0) = #\e) && ((taken _ 1) = #\a)))
        (assert (((taken _ 6) = 10) && ((taken _ 7) = 0)))))))

(deftest buffer-find-stops-at-the-byte-or-the-end
  (scope ((buffer 6) cursor distance)
    (with (((buffer _ 1) <- #\x) ((buffer _ 4) <- #\x) (cursor <- 2))
      (with (call buffer-find buffer cursor 6 #\x distance)
        (assert ((cursor = 4) && (distance = 2))))
      (with (call buffer-find buffer cursor 6 #\y distance)
        (assert ((cursor = 6) && (distance = 4))))
      (with (call buffer-find buffer cursor 6 0 distance)
        (assert ((cursor = 2) && (distance = 0)))))))

(deftest buffer-find-back-stops-at-the-byte-or-before-the-start
  (scope ((buffer 6) cursor distance)
    (with (((buffer _ 1) <- #\x) ((buffer _ 4) <- #\x) (cursor <- 4))
      (with (call buffer-find-back buffer cursor #\x distance)
        (assert ((cursor = 1) && (distance = 3))))
      (with (call buffer-find-back buffer cursor #\y distance)
        (assert ((cursor = -1) && (distance = 5)))))))
