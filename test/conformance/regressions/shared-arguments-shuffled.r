;; Each recursive call moves the shared words to other parameters. A copy of the routine for every
;; arrangement would never end.
(defarray a 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
(defsub wide (depth p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 p13 p14 p15 p16 p17 p18
              p19 p20 p21 p22 p23 p24 p25 p26 p27 p28)
  (if (depth > 0) then
    (call wide (depth - 1) p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 p13 p14 p15 p16 p17 p18 p19
      p20 p21 p22 p23 p24 p25 p26 p27 p28 p1)
    (call wide (depth - 1) p2 p1 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 p13 p14 p15 p16 p17 p18
      p19 p20 p21 p22 p23 p24 p25 p26 p27 p28)
   else
    ((a _ 14) += p1)))
(defmain main
  (call wide 2 (a _ 0) (a _ 1) (a _ 2) (a _ 3) (a _ 4) (a _ 5) (a _ 6) (a _ 7) (a _ 8)
    (a _ 9) (a _ 10) (a _ 11) (a _ 12) (a _ 13) 0 0 0 0 0 0 0 0 0 0 0 0 0 0)
  (println (a _ 14)))

;> 23
