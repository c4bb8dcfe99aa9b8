(** What it is to win an energy game: the specification against which the checker is proved.

    The games are those of Hélouët, Markey and Raha, "Reachability Games with Relaxed Energy
    Constraints" (GandALF 2019), with the conventions of docs/games.md. The statement of the
    theorem in Checker.v takes its meaning from this file alone. *)

From Coq Require Export ZArith List.
Export ListNotations.
Open Scope Z_scope.

(** * Games *)

Inductive player := Player1 | Player2.
Definition state := positive.
Record edge := { source : state; destination : state; weight : Z }.

(** A helper is a state in the middle of what the user sees as one step. *)
Record arena := { edges : list edge; owner : state -> player; helper : state -> bool }.

Inductive measure_kind := Count | Consecutive | Sum.

(** The paper's L has no optional bound, LU has [upper], LW has [weak], and LSU has [soft]. *)
Record bounds := {
  lower : Z; upper : option Z; weak : option Z;
  soft : option Z; violations : Z; measure : measure_kind }.

Inductive objective_kind := Reach | Survive | Buchi | ReachSurvive.

Record game := {
  arena_of :> arena; bounds_of :> bounds;
  initial : state; credit : Z; target : state -> bool; objective : objective_kind }.

Definition at_most (x : Z) (bound : option Z) : Prop :=
  match bound with Some top => x <= top | None => True end.

Section Plays.
Variable g : game.

(** * Histories: the edges taken so far, the latest first *)

Definition history := list edge.

Definition leaves (q : state) (e : edge) : Prop := In e (edges g) /\ source e = q.

Definition state_after (h : history) : state :=
  match h with [] => initial g | e :: _ => destination e end.

Definition cut (x : Z) : Z := match weak g with Some top => Z.min top x | None => x end.

Fixpoint level_after (h : history) : Z :=
  cut (match h with [] => credit g | e :: before => level_after before + weight e end).

(** The measure of the violations, which was [m], after an arrival at [q] with level [x]. *)
Definition record_arrival (m : Z) (q : state) (x : Z) : Z :=
  match soft g with
  | None => m
  | Some rated =>
      if helper g q then m
      else match measure g with
           | Count => if rated <? x then m + 1 else m
           | Consecutive => if rated <? x then m + 1 else 0
           | Sum => if rated <? x then m + (x - rated) else m
           end
  end.

Fixpoint measure_after (h : history) : Z :=
  record_arrival (match h with [] => 0 | _ :: before => measure_after before end)
    (state_after h) (level_after h).

(** A history is safe if it is a path of the arena, and each of its positions keeps the bounds. *)
Fixpoint safe (h : history) : Prop :=
  lower g <= level_after h /\ at_most (level_after h) (upper g) /\
  measure_after h <= violations g /\
  match h with [] => True | e :: before => leaves (state_after before) e /\ safe before end.

(** * Strategies and plays *)

(** A strategy sees the whole history. It must pick an edge out of the present state if there is
    one. At a dead end whatever it picks is no such edge, so the history ceases to be safe. *)
Definition strategy := history -> edge.

Definition legal (s : strategy) : Prop :=
  forall h, (exists e, leaves (state_after h) e) -> leaves (state_after h) (s h).

(** A play is given by its history after each number of steps. *)
Definition play := nat -> history.

Fixpoint outcome (hers his : strategy) (n : nat) : history :=
  match n with
  | O => []
  | S n => let h := outcome hers his n in
           match owner g (state_after h) with Player1 => hers h | Player2 => his h end :: h
  end.

(** * Winning *)

Definition on_target (h : history) : Prop := target g (state_after h) = true.

(** The plays that Player 1 wins. Player 2 wins all the others. *)
Definition won (p : play) : Prop :=
  match objective g with
  | Reach => exists n, safe (p n) /\ on_target (p n)
  | Survive => forall n, safe (p n)
  | Buchi => (forall n, safe (p n)) /\ forall n, exists m, (n <= m)%nat /\ on_target (p m)
  | ReachSurvive => (forall n, safe (p n)) /\ exists n, on_target (p n)
  end.

Definition has_winning_strategy (who : player) : Prop :=
  match who with
  | Player1 => exists hers, legal hers /\ forall his, legal his -> won (outcome hers his)
  | Player2 => exists his, legal his /\ forall hers, legal hers -> ~ won (outcome hers his)
  end.

End Plays.

Definition with_upper (g : game) (top : Z) : game := {|
  arena_of := g;
  bounds_of := {| lower := lower g; upper := Some top; weak := weak g;
                  soft := soft g; violations := violations g; measure := measure g |};
  initial := initial g; credit := credit g; target := target g; objective := objective g |}.

(** A soft bound with no upper bound asks whether Player 1 wins for some upper bound. *)
Definition wins (g : game) (who : player) : Prop :=
  match soft g, upper g, who with
  | Some _, None, Player1 => exists top, has_winning_strategy (with_upper g top) Player1
  | Some _, None, Player2 => forall top, has_winning_strategy (with_upper g top) Player2
  | _, _, _ => has_winning_strategy g who
  end.

Theorem one_winner : forall g, ~ (wins g Player1 /\ wins g Player2).
Proof.
  assert (clash : forall g, has_winning_strategy g Player1 -> ~ has_winning_strategy g Player2).
  { intros g (hers & legal1 & beats1) (his & legal2 & beats2).
    exact (beats2 hers legal1 (beats1 his legal2)). }
  intros g [first second]. unfold wins in *.
  destruct (soft g), (upper g); try exact (clash _ first second).
  destruct first as [top first]. exact (clash _ first (second top)).
Qed.
