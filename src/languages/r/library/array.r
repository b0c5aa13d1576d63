;; Runs of count words. An address inside an array, such as (table + 3), names a part of it.

;; Reverses the order of the words.
(defsub reverse (array count)
  (assert (count >= 0))
  (for i = 0 until (count asr 1)
    ((array _ i) <-> (array _ (count - 1 - i)))))

;; Moves each word toward the start by places, which may be any number; those that fall off
;; come in at the end.
(defsub rotate (array count places)
  (assert (count >= 0))
  (if (count > 0) then
    ;; A negative turn counts from the end.
    (let ((turn <- (places % count)) (front <- (turn + (count & (turn asr 31)))))
      (call reverse array front)
      (call reverse (array + front) (count - front))
      (call reverse array count))))

;; Copies source onto zeros. Under rcall it clears a target that equals the source.
(defsub copy (source target count)
  (assert (count >= 0))
  (assert (((source + count) <= target) || ((target + count) <= source)))
  (for i = 0 until count
    ((target _ i) <- (source _ i))))

(deftest reverse-any-length
  (scope ((array 5))
    (for count = 0 to 5
      (for i = 0 until count
        ((array _ i) <- (i + 1)))
      (call reverse array count)
      (for i = 0 until count
        ((array _ i) -> (count - i))))))

(deftest rotate-either-way-and-more-than-once-round
  (scope ((array 5))
    (call rotate array 0 3)
    (for places = -6 to 6
      (for i = 0 to 4
        ((array _ i) <- i))
      (call rotate array 5 places)
      (for i = 0 to 4
        ((array _ i) -> ((i + places + 10) % 5))))))

(deftest copy-and-clear-the-original
  (scope ((array 6))
    (for i = 0 to 2
      ((array _ i) <- (i - 5)))
    (call copy array (array + 3) 3)
    (rcall copy (array + 3) array 3)
    (for i = 0 to 2
      (assert ((array _ i) = 0))
      ((array _ (i + 3)) -> (i - 5)))))
