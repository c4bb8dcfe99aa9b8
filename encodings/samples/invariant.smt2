; Thresholds for Player 2.
; sat: Player 2 wins, and the model is the certificate.
; unsat: Player 1 wins.
; claimQ: he wins at state Q from the levels below cQ, or from every level if allQ.
; safeE: edge E leads from the levels that are claimed to levels that are claimed or lose.
;
; objective reach, lower 0, weak 3, credit 0
; state 0 (Player 1, initial): a
; state 1 (Player 1, target): t
; edge 0: 0 -> 0, weight 2
; edge 1: 0 -> 1, weight -3
(set-logic QF_LIA)
(declare-fun claim0 () Bool)
(declare-fun c0 () Int)
(declare-fun all0 () Bool)
(assert (and (<= 0 c0) (<= c0 4) (=> (or (< 0 c0) all0) claim0) (=> all0 (< 3 c0))))
(declare-fun claim1 () Bool)
(declare-fun c1 () Int)
(declare-fun all1 () Bool)
(assert (and (<= 0 c1) (<= c1 4) (=> (or (< 0 c1) all1) claim1) (=> all1 (< 3 c1))))
(declare-fun safe0 () Bool)
(assert (=> safe0 (or all0 (<= 2 (- c0 c0)))))
(declare-fun safe1 () Bool)
(assert (=> safe1 (or all1 (<= (- 3) (- c1 c0)))))
(assert (=> claim0 (and safe0 safe1)))
(assert (=> claim1 false))
(assert (or all0 (< 0 c0)))
(check-sat)
