(** The winners of the paper's games, as examples/ has them, proved by running the checker in Coq.

    Each game comes with a neighbour that the other player wins. So [wins] is neither always true
    nor always false, and each bound and each measure of Spec.v is seen to matter. *)

From Energy Require Import Checker.

(** A game from its edges, Player 2's states and its targets. The play starts at state 0, level 0. *)
Definition name (n : Z) : state := Z.to_pos (n + 1).

Definition make (rows : list (Z * Z * Z)) (his targets : list Z) (b : bounds) (o : objective_kind) :=
  let among states q := existsb (fun n => Pos.eqb (name n) q) states in
  {| arena_of := {| edges := map (fun '(q, r, w) => Build_edge (name q) (name r) w) rows;
                    owner := fun q => if among his q then Player2 else Player1;
                    helper := fun _ => false |};
     bounds_of := b; initial := name 0; credit := 0; target := among targets; objective := o |}.

Definition L := Build_bounds 0 None None None 0 Count.
Definition LU top := Build_bounds 0 (Some top) None None 0 Count.
Definition LW top := Build_bounds 0 None (Some top) None 0 Count.
Definition LSU rated top most measured := Build_bounds 0 top None (Some rated) most measured.

Definition run segments := Run (map (fun '(es, n) => Segment es n) segments).
Definition nowhere states := Thresholds (map (fun q => Claim (name q) None None) states).
Definition layers rows := Layers (map (map (fun '(q, x, e) => Claim (name q) x (Some e))) rows).
Definition ranges rows := Regions 1 (map (fun '(q, lo, hi, b) => Region (name q) lo hi b None 0) rows).

Ltac by_certificate proof :=
  match goal with |- wins ?g ?who =>
    apply (check_sound g {| winner := who; evidence_of := proof |}); vm_compute; reflexivity
  end.

(** * Figure 1, tank.json: the target, state 4, cannot be reached without passing level 3 *)

Definition tank b := make
  [(0, 1, 2); (1, 1, 1); (1, 2, -3); (2, 3, 1); (3, 2, 2); (3, 4, -5); (3, 3, -1); (4, 4, 0)]
  [] [4] b.

Definition careful := [([0; 1; 2], Some 1); ([3; 6; 4], Some 2); ([3; 5], Some 1)].

Example tank_as_in_the_paper : wins (tank (LSU 3 (Some 6) 3 Count) Reach) Player1.
Proof. by_certificate (run [([0], Some 1); ([1], Some 2); ([2; 3; 4; 3; 5], Some 1)]). Qed.

Example tank_with_two_violations : wins (tank (LSU 3 (Some 5) 2 Count) Reach) Player1.
Proof. by_certificate (run careful). Qed.

Example tank_with_an_excess_of_three : wins (tank (LSU 3 None 3 Sum) Reach) Player1.
Proof. by_certificate (run careful). Qed.

(** With no upper bound given, these three say that no upper bound helps. *)
Example tank_with_one_violation : wins (tank (LSU 3 None 1 Count) Reach) Player2.
Proof.
  by_certificate (ranges [(0, 0, 0, 1); (1, 2, 3, 1); (1, 4, 4, 0); (2, 0, 3, 1); (2, 4, 5, 0);
                          (3, 0, 3, 1); (3, 4, 4, 0)]).
Qed.

Example tank_with_one_in_a_row : wins (tank (LSU 3 None 1 Consecutive) Reach) Player2.
Proof.
  by_certificate (ranges [(0, 0, 0, 1); (1, 2, 3, 1); (1, 4, 4, 0); (2, 0, 3, 1); (2, 4, 5, 0);
                          (3, 0, 3, 1); (3, 4, 4, 0)]).
Qed.

Example tank_with_an_excess_of_two : wins (tank (LSU 3 None 2 Sum) Reach) Player2.
Proof.
  by_certificate (ranges [(0, 0, 0, 2); (1, 2, 3, 2); (1, 4, 4, 1); (2, 0, 3, 2); (2, 4, 4, 1);
                          (2, 5, 5, 0); (3, 0, 3, 2); (3, 4, 4, 1)]).
Qed.

Example tank_of_five : wins (tank (LU 5) Reach) Player1.
Proof. by_certificate (run careful). Qed.

Example tank_of_four : wins (tank (LU 4) Reach) Player2.
Proof. by_certificate (ranges [(0, 0, 4, 0); (1, 0, 4, 0); (2, 0, 4, 0); (3, 0, 4, 0)]). Qed.

Example tank_rests_on_its_target : wins (tank (LSU 3 (Some 5) 2 Consecutive) Buchi) Player1.
Proof. by_certificate (run (careful ++ [([7], None)])). Qed.

(** * two-cycles.json: one cycle is turned three times before the other can be entered *)

Definition two_cycles b := make
  [(0, 1, 0); (1, 2, 2); (2, 3, -2); (3, 1, 1); (2, 4, -5); (4, 1, 5); (1, 5, -5)] [] [5] b.

Example two_cycles_with_five : wins (two_cycles (LW 5) Reach) Player1.
Proof. by_certificate (run [([0], Some 1); ([1; 2; 3], Some 3); ([1; 4; 5; 6], Some 1)]). Qed.

Example two_cycles_with_four : wins (two_cycles (LW 4) Reach) Player2.
Proof. by_certificate (nowhere [0; 1; 2; 3; 4]). Qed.

Example two_cycles_for_long : wins (two_cycles L Reach) Player1.
Proof. by_certificate (run [([0], Some 1); ([1; 2; 3], Some (10 ^ 15)); ([6], Some 1)]). Qed.

Example two_cycles_for_ever : wins (two_cycles (LW 4) Survive) Player1.
Proof. by_certificate (run [([0], Some 1); ([1; 2; 3], None)]). Qed.

(** The target is a dead end, so she can reach it or survive, but not both. *)
Example two_cycles_and_on : wins (two_cycles (LW 5) ReachSurvive) Player2.
Proof. by_certificate (Layers [map (fun q => Claim (copy false (name q)) 6 None) [0; 1; 2; 3; 4]]). Qed.

(** * opponent-needs-memory.json: he wastes her energy at the weak bound, and then turns back *)

Definition waste b := make [(0, 1, 3); (1, 0, -3); (1, 2, 2); (2, 1, -2)] [0; 1; 2] [] b Survive.

Example waste_with_four : wins (waste (LW 4)) Player2.
Proof. by_certificate (layers [[(1, 3, 1); (2, 5, 3)]; [(1, 6, 2); (0, 3, 0)]]). Qed.

Example waste_with_five : wins (waste (LW 5)) Player1.
Proof.
  by_certificate (Thresholds (map (fun '(q, x) => Claim (name q) (Some x) None) [(0, 0); (1, 3); (2, 5)])).
Qed.

(** With [one_winner], the other player provably does not win. *)
Example four_is_too_little : ~ wins (two_cycles (LW 4) Reach) Player1.
Proof. intros hers. exact (one_winner _ (conj hers two_cycles_with_four)). Qed.

Definition all_examples :=
  (tank_as_in_the_paper, tank_with_two_violations, tank_with_an_excess_of_three,
   tank_with_one_violation, tank_with_one_in_a_row, tank_with_an_excess_of_two, tank_of_five,
   tank_of_four, tank_rests_on_its_target, two_cycles_with_five, two_cycles_with_four,
   two_cycles_for_long, two_cycles_for_ever, two_cycles_and_on, waste_with_four, waste_with_five,
   four_is_too_little).
