;; A gas spreads through a box and then unmixes, unless a single particle is disturbed.
;;
;; The model of Hardy, de Pazzis and Pomeau, on a grid that wraps round. Each array holds the
;; particles that move one way: a word is a row and a bit is a cell.

(defconst rows 9)
(defarray letter
  0
  #b00000111111100000000000000000000
  #b00000110000110000000000000000000
  #b00000110000110000000000000000000
  #b00000111111100000000000000000000
  #b00000110011000000000000000000000
  #b00000110001100000000000000000000
  #b00000110000110000000000000000000
  0)
(defspace east rows)
(defspace west rows)
(defspace north rows)
(defspace south rows)
(defarray shades #\. #\: #\+ #\* #\#) ; for 0 to 4 particles in a cell

;; Two particles that meet head on, and alone, leave at right angles. They are still such a pair
;; afterwards, which is what clears `pairs`.
(defsub collide (e w n s)
  (let (pairs <- ((e ^ n) & (~ ((e ^ w) | (n ^ s)))))
    (e ^= pairs)
    (w ^= pairs)
    (n ^= pairs)
    (s ^= pairs)))

(defsub run (steps)
  (for step = 0 until steps
    (for row = 0 until rows
      (call collide (east _ row) (west _ row) (north _ row) (south _ row))
      ((east _ row) >=> 1)
      ((west _ row) <=< 1))
    (call rotate north rows 1)
    (rcall rotate south rows 1)))

(deffun moving (way row bit) (((way _ row) >> bit) & 1))

(deffun particles (row bit)
  ((moving east row bit) + (moving west row bit) + (moving north row bit) + (moving south row bit)))

(defsub show ()
  (for row = 0 until rows
    (for bit = 31 downto 0
      (printf "%c" (shades _ (particles row bit))))
    (println)))

(defmain lattice-gas
  (call copy letter east rows)
  (call copy letter west rows)
  (call copy letter north rows)
  (call copy letter south rows)

  (call run 80)
  (println "after 80 steps:")
  (call show)
  (with (((east _ 4) ^= 1) (rcall run 80))
    (println "80 steps back, with one particle changed:")
    (call show))
  (rcall run 80)
  (println "80 steps back:")
  (call show))

;> after 80 steps:
;> ...:::....:....:.:+:.::+:+...:+.
;> :......+::::+:..:.....::.::....:
;> ....::.::++.:....:+:.:.....*....
;> :....+...:.....:.:....:....:+.+:
;> ...:.:...*:....:....:.:.+.+::+*:
;> .:::..::.:.....:....:.:......:+.
;> :....:.::...:....:.::.::.:.:....
;> .....::+*:.........::.:.::..:...
;> :::.:.....::...+..:::.........:.
;> 80 steps back, with one particle changed:
;> :.:+:..+.*...+:.......:*.::.:..:
;> :....:..+::..................+..
;> :...::+.:+.:+.:.....:...*.......
;> ..::..:.+..::...+.........:.::*.
;> ..:+....+:.:..:....:......:.:...
;> ..:...+:.+.:.....:..::.+:...::..
;> ..+..:.++..+..:+:.....:..::..:.:
;> ..::......::...:+:..::.........:
;> ...*+..+.::+.*...........+:::.:.
;> 80 steps back:
;> ................................
;> .....#######....................
;> .....##....##...................
;> .....##....##...................
;> .....#######....................
;> .....##..##.....................
;> .....##...##....................
;> .....##....##...................
;> ................................
