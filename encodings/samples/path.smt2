(set-logic QF_LIA)
; smtenergy, path encoding of a weak/reach game
; initial 'a', credit 0, lower 0, weak 3
; Satisfiable exactly when a winning path has at most 3 edges.
;
; Step 1
(declare-fun take_1_0 () Bool) ; edge 0, 'a' -> 'a', weight 2
(declare-fun take_1_1 () Bool) ; edge 1, 'a' -> 't', weight -3
(assert (or (not take_1_0) (not take_1_1)))
(declare-fun at_1_0 () Bool) ; at 'a'
(assert (= at_1_0 take_1_0))
(declare-fun at_1_1 () Bool) ; at 't'
(assert (= at_1_1 take_1_1))
(declare-fun alive_1 () Bool) ; the run takes this step
(assert (= alive_1 (or at_1_0 at_1_1)))
(declare-fun weight_1 () Int) ; the edge's weight
(assert (and (<= (- 3) weight_1) (<= weight_1 2)))
(assert (=> take_1_0 (and (<= 2 weight_1) (<= weight_1 2))))
(assert (=> take_1_1 (and (<= (- 3) weight_1) (<= weight_1 (- 3)))))
(assert (or (not alive_1) (<= 0 weight_1)))
(declare-fun level_1 () Int) ; the level
(assert (= level_1 (ite (<= weight_1 3) weight_1 3)))
(declare-fun win_1 () Bool) ; the run up to here wins
(assert (= win_1 at_1_1))
;
; Step 2
(declare-fun take_2_0 () Bool) ; edge 0, 'a' -> 'a', weight 2
(assert (or (not take_2_0) at_1_0))
(declare-fun take_2_1 () Bool) ; edge 1, 'a' -> 't', weight -3
(assert (or (not take_2_1) at_1_0))
(assert (or (not take_2_0) (not take_2_1)))
(declare-fun at_2_0 () Bool) ; at 'a'
(assert (= at_2_0 take_2_0))
(declare-fun at_2_1 () Bool) ; at 't'
(assert (= at_2_1 take_2_1))
(declare-fun alive_2 () Bool) ; the run takes this step
(assert (= alive_2 (or at_2_0 at_2_1)))
(declare-fun weight_2 () Int) ; the edge's weight
(assert (and (<= (- 3) weight_2) (<= weight_2 2)))
(assert (=> take_2_0 (and (<= 2 weight_2) (<= weight_2 2))))
(assert (=> take_2_1 (and (<= (- 3) weight_2) (<= weight_2 (- 3)))))
(assert (or (not alive_2) (<= 0 (+ level_1 weight_2))))
(declare-fun level_2 () Int) ; the level
(assert (= level_2 (ite (<= (+ level_1 weight_2) 3) (+ level_1 weight_2) 3)))
(declare-fun win_2 () Bool) ; the run up to here wins
(assert (= win_2 at_2_1))
;
; Step 3
(declare-fun take_3_1 () Bool) ; edge 1, 'a' -> 't', weight -3
(assert (or (not take_3_1) at_2_0))
(declare-fun at_3_1 () Bool) ; at 't'
(assert (= at_3_1 take_3_1))
(declare-fun alive_3 () Bool) ; the run takes this step
(assert (= alive_3 at_3_1))
(assert (or (not alive_3) (<= 0 (+ level_2 (- 3)))))
(declare-fun level_3 () Int) ; the level
(assert (= level_3 (ite (<= (+ level_2 (- 3)) 3) (+ level_2 (- 3)) 3)))
(declare-fun win_3 () Bool) ; the run up to here wins
(assert (= win_3 at_3_1))
;
(assert (or win_1 win_2 win_3))
(check-sat)
