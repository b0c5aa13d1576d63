;; As in shared-arguments-shuffled.r, but the routine changes the words, so they need their addresses.
(defarray a 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
(defsub wide (depth p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 p13 p14 p15 p16 p17 p18
              p19 p20 p21 p22 p23 p24 p25 p26 p27 p28)
  (if (depth > 0) then
    (call wide (depth - 1) p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 p13 p14 p15 p16 p17 p18 p19
      p20 p21 p22 p23 p24 p25 p26 p27 p28 p1)
    (rcall wide (depth - 1) p2 p1 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 p13 p14 p15 p16 p17 p18
      p19 p20 p21 p22 p23 p24 p25 p26 p27 p28)
   else
    ((a _ 14) += p1)
    (p1 += p28)
    (p27 ^= (a _ 14))))
(defmain main
  (scope (b c d e f g h i j k l m n o)
    (with
      (call wide 6 (a _ 0) b (a _ 1) (a _ 2) c d (a _ 3) (a _ 4) (a _ 5) (a _ 6) (a _ 7) (a _ 8)
        (a _ 9) (a _ 10) (a _ 11) (a _ 12) e f g h i j k l m n (a _ 13) o)
      (printword (a _ 0)) (printword (a _ 1)) (printword (a _ 13)) (printword (a _ 14))
      (printword b) (printword c) (println o))))

;> 28216 32946 -9846 -120154 -5806 -11833 8105
