;; Random numbers that can be drawn again in the opposite order. They are not for secrets.

;; Turns state into the next random word; rcall gives the one before. The state is a scrambled
;; counter, so any word will do as a seed and every word comes up once in 2^32 calls.
(defsub random (state)
  (with (rcall _scramble state)
    (state ++)))

;; A Feistel network: the low half decides what is added to the high half, and they change places.
(defsub _scramble (word)
  (for round = 1 to 8
    (let (low <- (word & #xffff))
      (word += (((low + (low << 3)) ^ (low >> 5) ^ #x9e37) << 16)))
    (word <=< 16)))

(deftest random-from-seed-zero
  (scope state
    (call random state)
    (assert (state = #x385073c5))
    (call random state)
    (assert (state = #x84f73e35))
    (rcall random state)
    (state -> #x385073c5)))

(deftest random-coin-is-fair
  (scope (state heads)
    (with (for toss = 1 to 2000
            (call random state)
            (heads += (state & 1)))
      (assert ((heads > 900) && (heads < 1100))))))
