;; A shop's year, with a bug planted for the debugger to find.
;;
;; The run stops on the last day, when the price is not what it was on the first. The cause lies
;; hundreds of days earlier. In the debugger, continue to the violation, watch `price` and
;; continue backward: the last statement that changed it is the wrong one.

(defword price 0) ; in cents
(defword takings 0)

(defsub sell (day)
  (let (customers <- (20 + (day & 7)))
    (takings += (customers * price))))

(defsub hold-sale (day)
  (price -= 30)
  (call sell day)
  (price += 3))

(defsub trade (day)
  (if (day = 45) then
    (call hold-sale day)
   else
    (call sell day)))

(defmain shop
  (price <- 250)
  (for day = 1 to 365
    (call trade day))
  (printf "takings: %d cents\n" takings)
  (price -> 250)) ; error: not-zero

;> takings: 1939960 cents
