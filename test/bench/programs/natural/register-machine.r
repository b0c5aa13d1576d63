;; An interpreter for a reversible register machine, whose instructions are packed into words.
(defconst op-add 0)
(defconst op-sub 1)
(defconst op-xor 2)
(defconst op-addi 3)
(defconst op-rotate 4)
(defconst op-swap 5)
(defconst op-exchange 6)
(defconst op-bne 7)
(defconst steps 100000)

;; The bytes of a word, from the top: operation, register, register, signed operand.
(defarray program
  #x0701000a #x03010001 #x00020300 #x04020005 #x02030200
  #x06030400 #x05020300 #x01030100 #x03050003 #x02020500 #x070106f6)
(defspace registers 8)
(defspace memory 256)
(defword pc 0)
(defword branch 0)

(defsub step ()
  (let (word <- (program _ pc))
    (let (op <- (word >> 24))
      (let (d <- ((word >> 16) & 255))
        (let (s <- ((word >> 8) & 255))
          (let (operand <- ((word << 24) asr 24))
            (if (op = op-add) then ((registers _ d) += (registers _ s)))
            (if (op = op-sub) then ((registers _ d) -= (registers _ s)))
            (if (op = op-xor) then ((registers _ d) ^= (registers _ s)))
            (if (op = op-addi) then ((registers _ d) += operand))
            (if (op = op-rotate) then ((registers _ d) <=< operand))
            (if (op = op-swap) then ((registers _ d) <-> (registers _ s)))
            (if (op = op-exchange) then ((registers _ d) <-> (memory _ ((registers _ 2) & 255))))
            (if ((op = op-bne) && ((registers _ d) != (registers _ s))) then (branch += operand)))))))
  (if (branch = 0) then (pc ++) else (pc += branch)))

(defmain emulate
  ((registers _ 3) <- 12345)
  ((registers _ 6) <- -1)
  (with (for cycle = 1 to steps (call step))
    (printf "pc %d, registers %d %d %d\n" pc (registers _ 1) (registers _ 2) (registers _ 3)))
  (println (registers _ 3)))

; long: (defconst steps 100000) => (defconst steps 4000000)

;> pc 10, registers 9091 -1764080997 440479437
;> 12345
