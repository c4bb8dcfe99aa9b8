; The attractor of Player 1, as Horn clauses.
; sat: Player 2 wins, by keeping to where the model is false.
; unsat: Player 1 wins.
; forcedQ: at state Q with level x, Player 1 can force a win.
;
; objective reach, lower 0, weak 3, credit 0
; state 0 (Player 1, initial): a
; state 1 (Player 1, target): t
; edge 0: 0 -> 0, weight 2
; edge 1: 0 -> 1, weight -3
(set-logic HORN)
(declare-fun forced0 (Int) Bool)
(declare-fun forced1 (Int) Bool)
(assert (forall ((x Int)) (=> (and (<= 0 x) (<= x 3) (forced0 (ite (<= (+ x 2) 3) (+ x 2) 3))) (forced0 x))))
(assert (forall ((x Int)) (=> (and (<= 0 x) (<= x 3) (forced1 (ite (<= (+ x (- 3)) 3) (+ x (- 3)) 3))) (forced0 x))))
(assert (forall ((x Int)) (=> (and (<= 0 x) (<= x 3)) (forced1 x))))
(assert (=> (forced0 (ite (<= 0 3) 0 3)) false))
(assert (forall ((x Int)) (=> (and (<= 0 x) (<= x 3) (<= 0 x) (forced0 3)) (forced0 x))))
(check-sat)
