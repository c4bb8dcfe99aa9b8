(set-logic QF_LIA)
; Ranked configurations.
; sat: Player 1 wins.
; unsat: Player 2 wins.
;
; objective reach, lower 0, weak 3, credit 0
; state 0 (Player 1, initial): a
; state 1 (Player 1, target): t
; edge 0: 0 -> 0, weight 2
; edge 1: 0 -> 1, weight -3
(declare-fun claim_0 () Bool) ; Player 1 wins from state 0, level 0
(declare-fun rank_0 () Int) ; its rank
(assert (and (<= 0 rank_0) (<= rank_0 3)))
(declare-fun claim_1 () Bool) ; Player 1 wins from state 0, level 2
(declare-fun rank_1 () Int) ; its rank
(assert (and (<= 0 rank_1) (<= rank_1 3)))
(declare-fun claim_2 () Bool) ; Player 1 wins from state 0, level 3
(declare-fun rank_2 () Int) ; its rank
(assert (and (<= 0 rank_2) (<= rank_2 3)))
(declare-fun claim_3 () Bool) ; Player 1 wins from state 1, level 0
(declare-fun rank_3 () Int) ; its rank
(assert (and (<= 0 rank_3) (<= rank_3 3)))
(assert claim_0)
(assert (or (not claim_0) (and claim_1 (not (<= rank_0 rank_1)))))
(assert (or (not claim_1) (and claim_2 (not (<= rank_1 rank_2)))))
(assert (or (not claim_2) claim_3))
(check-sat)
