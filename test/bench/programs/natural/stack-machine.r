;; An interpreter for a stack machine. It keeps the address of every instruction, and every value that it drops.
(defconst literal 0)
(defconst fetch 1)
(defconst store 2)
(defconst add 3)
(defconst subtract 4)
(defconst times 5)
(defconst halve 6)
(defconst odd 7)
(defconst jump 8)
(defconst jump-if-zero 9)
(defconst halt 10)

;; Counts, in variable 1, the steps that take variable 0 to 1 by Collatz's rule.
(defarray code
  fetch 0  literal 1  subtract 0  jump-if-zero 23
  fetch 1  literal 1  add 0  store 1
  fetch 0  odd 0  jump-if-zero 18
  fetch 0  literal 3  times 0  literal 1  add 0  store 0  jump 0
  fetch 0  halve 0  store 0  jump 0  halt 0
  halt 0)
(defspace variables 2)
(defspace stack 16)
(defspace history 20000)
(defword sp 0)
(defword pc 0)
(defword kept 0)
(defword longest 0)
(defword total 0)

(defsub replace (place value)
  (place <-> value)
  (call push value history kept))

(defsub execute (op operand next)
  (if (op = literal) then ((stack _ sp) <- operand) (sp ++)
   else (if (op = fetch) then ((stack _ sp) <- (variables _ operand)) (sp ++)
   else (if (op = store) then (sp --) (call replace (variables _ operand) (stack _ sp))
   else (if ((op = add) || (op = subtract)) then
     (sp --)
     (if (op = add) then ((stack _ (sp - 1)) += (stack _ sp)) else ((stack _ (sp - 1)) -= (stack _ sp)))
     (call push (stack _ sp) history kept)
   else (if ((op >= times) && (op <= odd)) then
     (scope result
       (if (op = times) then
         (sp --)
         (result <- ((stack _ (sp - 1)) * (stack _ sp)))
         (call push (stack _ sp) history kept))
       (if (op = halve) then (result <- ((stack _ (sp - 1)) / 2)))
       (if (op = odd) then (result <- ((stack _ (sp - 1)) % 2)))
       (call replace (stack _ (sp - 1)) result))
   else (if (op = jump) then (next += (operand - (pc + 1)))
   else
     (sp --)
     (if ((stack _ sp) = 0) then (next += (operand - (pc + 1))))
     (call push (stack _ sp) history kept))))))))

(defsub interpret ()
  (from (kept = 0)
   loop
    (scope next
      (next <- (pc + 1))
      (call execute (code _ (2 * pc)) (code _ ((2 * pc) + 1)) next)
      (call replace pc next))
   until ((code _ (2 * pc)) = halt)))

(defmain collatz
  (for start = 1 to 120
    (with (((variables _ 0) <- start) (call interpret))
      (total += (variables _ 1))
      (longest ^= kept)))
  (printf "%d steps, %d\n" total longest))

; long: start = 1 to 120 => start = 1 to 3000

;> 4073 steps, 4002
