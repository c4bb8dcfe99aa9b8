; Path schemes of at most 2 steps.
; sat: Player 1 wins.
; unsat: there is no winning scheme of this size.
; goI: there is a step I. It ends at stateI with levelI. wonI: that state is a target.
; moveI_M: step I makes move M, and if that is a cycle, turns it turnsI times.
; move 0: cycle 0
; move 1: edge 1
;
; objective reach, lower 0, upper 4, credit 0
; state 0 (Player 1, initial): a
; state 1 (Player 1, target): t
; edge 0: 0 -> 0, weight 2
; edge 1: 0 -> 1, weight -3
(set-logic QF_LIA)
(declare-fun go0 () Bool)
(declare-fun state0 () Int)
(declare-fun level0 () Int)
(declare-fun won0 () Bool)
(assert (=> won0 (and go0 (= state0 1))))
(assert (and (= state0 0) (= level0 0)))
(declare-fun go1 () Bool)
(declare-fun turns1 () Int)
(declare-fun state1 () Int)
(declare-fun level1 () Int)
(declare-fun won1 () Bool)
(assert (=> won1 (and go1 (= state1 1))))
(declare-fun move1_0 () Bool)
(assert (=> move1_0 (and (= state0 0) (= state1 0) (<= 0 level0) (<= level0 2) (<= 1 turns1) (= level1 (+ level0 (* 2 turns1))) (<= 2 level1) (<= level1 4))))
(declare-fun move1_1 () Bool)
(assert (=> move1_1 (and (= state0 0) (= state1 1) (<= 3 level0) (<= level0 4) (= level1 (+ level0 (- 3))))))
(assert (=> go1 (and go0 (or move1_0 move1_1))))
(declare-fun go2 () Bool)
(declare-fun turns2 () Int)
(declare-fun state2 () Int)
(declare-fun level2 () Int)
(declare-fun won2 () Bool)
(assert (=> won2 (and go2 (= state2 1))))
(declare-fun move2_0 () Bool)
(assert (=> move2_0 (and (= state1 0) (= state2 0) (<= 0 level1) (<= level1 2) (<= 1 turns2) (= level2 (+ level1 (* 2 turns2))) (<= 2 level2) (<= level2 4))))
(declare-fun move2_1 () Bool)
(assert (=> move2_1 (and (= state1 0) (= state2 1) (<= 3 level1) (<= level1 4) (= level2 (+ level1 (- 3))))))
(assert (=> go2 (and go1 (or move2_0 move2_1))))
(assert (or won0 won1 won2))
(check-sat)
