;; Heapsort and bubble sort. Every decision is pushed on a stack, so that it can be taken back.
(defconst n 1000)
(defconst few 150)
(defspace data n)
(defspace trail 40000)
(defword top 0)
(defword check 0)

(defsub sift-down (a node size)
  (let (left <- ((2 * node) + 1))
    (scope largest
      (largest <- node)
      (if ((left < size) && ((a _ left) > (a _ largest))) then
        (largest += (left - node))
       fi (largest = left))
      (if (((left + 1) < size) && ((a _ (left + 1)) > (a _ largest))) then
        (call push largest trail top)
        (largest <- (left + 1))
       fi (largest = (left + 1)))
      (if (largest != node) then
        ((a _ node) <-> (a _ largest))
        (call sift-down a largest size))
      (call push largest trail top))))

(defsub heap-sort (a size)
  (for k = 1 to (size / 2)
    (call sift-down a ((size / 2) - k) size))
  (for k = 1 until size
    ((a _ 0) <-> (a _ (size - k)))
    (call sift-down a 0 (size - k))))

(defsub bubble-sort (a size)
  (for pass = 1 until size
    (for i = 0 until (size - pass)
      (scope swapped
        (if ((a _ i) > (a _ (i + 1))) then
          ((a _ i) <-> (a _ (i + 1)))
          (swapped ++)
         fi (swapped = 1))
        (call push swapped trail top)))))

(defsub digest (size)
  (for i = 0 until size (check <=< 1) (check ^= (data _ i))))

(defmain sorts
  (for round = 1 to 3
    (with (for i = 0 until n ((data _ i) <- (((i * 7919) + (round * 104729)) % 10007)))
      (with (call heap-sort data n) (call digest n))
      (with (call bubble-sort data few) (call digest few))))
  (printf "%d, stack %d\n" check top))

; long: round = 1 to 3 => round = 1 to 120

;> -1759581279, stack 0
