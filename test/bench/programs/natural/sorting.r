;; Insertion sort, which notes how far each key sank, and merge sort, which notes which side each came from.
(defconst n 512)
(defconst log-n 9)
(defspace keys n)
(defspace sunk n)
(defspace spare n)
(defspace sides (n * log-n))
(defword check 0)

(defsub insertion-sort (a count)
  (for i = 1 until count
    (scope j
      (j <- i)
      (from (j = i)
       loop ((a _ j) <-> (a _ (j - 1))) (j --)
       until ((j = 0) || ((a _ (j - 1)) <= (a _ j))))
      ((sunk _ i) <-> j))))

(defsub merge (a low middle high notes)
  (scope (i j)
    (i <- low)
    (j <- middle)
    (for k = low until high
      (if ((j = high) || ((i < middle) && ((a _ i) <= (a _ j)))) then
        ((spare _ k) <-> (a _ i))
        (i ++)
       else
        ((spare _ k) <-> (a _ j))
        (j ++)
        ((notes _ k) ^= 1)
       fi ((notes _ k) = 0)))
    (i -> middle)
    (j -> high))
  (for k = low until high ((a _ k) <-> (spare _ k))))

(defsub merge-sort (a low high notes)
  (if ((high - low) > 1) then
    (let (middle <- ((low + high) / 2))
      (call merge-sort a low middle (notes + n))
      (call merge-sort a middle high (notes + n))
      (call merge a low middle high notes))))

(defsub digest (a)
  (for i = 0 until n (check <=< 3) (check += (a _ i))))

(defmain sorts
  (for round = 1 to 2
    (with (for i = 0 until n ((keys _ i) <- ((((i + round) * 2654435761) >> 12) & 65535)))
      (with (call insertion-sort keys n) (call digest keys))
      (for again = 1 to 8
        (with (call merge-sort keys 0 n sides) (call digest keys)))))
  (println check))

; long: round = 1 to 2 => round = 1 to 80

;> -1424418337
