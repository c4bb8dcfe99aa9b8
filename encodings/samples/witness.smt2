; Small witnesses g1 t1* g2 t2* ...: at most 1 cycles, and at most 1 edges in each path and each
;   cycle.
; sat: Player 1 wins.
; unsat: Player 2 wins.
; gJ_onQ: path J reaches state Q, with gJ_levelQ or more, after gJ_placeQ edges or fewer.
; gJ_edgeE: it does so by edge E. Read the path backwards, from a target or a peak.
; tJ_peakQ: path J ends at state Q with tJ_before, and cycle J turns there until the level is 3. The
;   first turn ends with tJ_after, by the edge E of tJ_lastE.
; tJ_onQ, tJ_levelQ, tJ_placeQ, tJ_edgeE: the rest of that turn, as for a path.
;
; objective reach, lower 0, weak 3, credit 0
; state 0 (Player 1, initial): a
; state 1 (Player 1, target): t
; edge 0: 0 -> 0, weight 2
; edge 1: 0 -> 1, weight -3
(set-logic QF_LIA)
(declare-fun length () Int)
(assert (= length 1))
(declare-fun g1_on0 () Bool)
(declare-fun g1_level0 () Int)
(declare-fun g1_place0 () Int)
(assert (=> g1_on0 (and (<= 0 g1_level0) (<= g1_level0 3) (<= 0 g1_place0) (<= g1_place0 length))))
(declare-fun g1_on1 () Bool)
(declare-fun g1_level1 () Int)
(declare-fun g1_place1 () Int)
(assert (=> g1_on1 (and (<= 0 g1_level1) (<= g1_level1 3) (<= 0 g1_place1) (<= g1_place1 length))))
(declare-fun g1_edge1 () Bool)
(assert (=> g1_edge1 (and g1_on0 (< g1_place0 g1_place1) (<= (- g1_level1 g1_level0) (- 3)))))
(assert (=> g1_on0 (<= g1_level0 0)))
(assert (=> g1_on1 g1_edge1))
(declare-fun t1_peak () Int)
(declare-fun t1_before () Int)
(declare-fun t1_after () Int)
(declare-fun t1_peak0 () Bool)
(assert (<= t1_after 3))
(declare-fun t1_on0 () Bool)
(declare-fun t1_level0 () Int)
(declare-fun t1_place0 () Int)
(assert (=> t1_on0 (and (<= 0 t1_level0) (<= t1_level0 t1_after) (<= 0 t1_place0) (<= t1_place0 length))))
(assert (=> t1_on0 (and t1_peak0 (<= t1_level0 t1_before))))
(declare-fun t1_last0 () Bool)
(assert (=> t1_last0 (and t1_on0 (< t1_place0 length) (<= (- t1_after t1_level0) 2) (< t1_before t1_after))))
(assert (=> t1_peak0 (and (= t1_peak 0) g1_on0 (<= t1_before g1_level0) (or (<= 3 t1_before) t1_last0))))
(declare-fun g2_on0 () Bool)
(declare-fun g2_level0 () Int)
(declare-fun g2_place0 () Int)
(assert (=> g2_on0 (and (<= 0 g2_level0) (<= g2_level0 3) (<= 0 g2_place0) (<= g2_place0 length))))
(declare-fun g2_on1 () Bool)
(declare-fun g2_level1 () Int)
(declare-fun g2_place1 () Int)
(assert (=> g2_on1 (and (<= 0 g2_level1) (<= g2_level1 3) (<= 0 g2_place1) (<= g2_place1 length))))
(declare-fun g2_edge1 () Bool)
(assert (=> g2_edge1 (and g2_on0 (< g2_place0 g2_place1) (<= (- g2_level1 g2_level0) (- 3)))))
(assert (=> g2_on0 (or t1_peak0 (<= g2_level0 0))))
(assert (=> g2_on1 g2_edge1))
(assert g2_on1)
(check-sat)
