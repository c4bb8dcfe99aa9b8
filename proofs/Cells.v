(** The claims of a regions certificate, arranged for look-up: by state, by range, and by budget.

    Soundness does not need the trees to be sorted or balanced, only to hold nothing but claims. *)

From Coq Require FMapAVL Int OrderedTypeEx.
From Energy Require Export Rules.

Module Tree := FMapAVL.Raw Int.Z_as_Int OrderedTypeEx.Z_as_OT.

Record region := Region {
  region_state : state; low : Z; high : Z; region_budget : Z; region_edge : option Z; rank : Z }.

(** A state and a range, given by its first claim, with all its claims by budget. *)
Record cell := { range : region; by_budget : Tree.t region }.

Definition cells_at (table : Map.t (Tree.t cell)) (q : state) : Tree.t cell :=
  match Map.find q table with Some cells => cells | None => Tree.Leaf _ end.

(** Among equal budgets, Player 1's last claim stays, and Player 2's first. *)
Definition insert (who : player) (table : Map.t (Tree.t cell)) (k : region) :=
  let cells := cells_at table (region_state k) in
  let old := match Tree.find (low k) cells with
             | Some old => old
             | None => {| range := k; by_budget := Tree.Leaf _ |}
             end in
  if same_player who Player2 && Tree.mem (region_budget k) (by_budget old) then table
  else let new := {| range := range old; by_budget := Tree.add (region_budget k) k (by_budget old) |} in
       Map.add (region_state k) (Tree.add (low k) new cells) table.

Definition arrange (who : player) (claims : list region) := fold_left (insert who) claims (Map.empty _).

(** The range of [k] is that of its cell, and ends below the next cell, which is on this path. *)
Fixpoint apart (k : region) (cells : Tree.t cell) : bool :=
  match cells with
  | Tree.Leaf _ => true
  | Tree.Node before _ c after _ =>
      if low k <? low (range c) then (high k <? low (range c)) && apart k before
      else (negb (low k =? low (range c)) || (high k =? high (range c))) && apart k after
  end.

(** The claim whose budget is nearest to [b] from below for Player 1, or from above for Player 2. *)
Definition affords (who : player) (k : region) (b : Z) : bool :=
  match who with Player1 => region_budget k <=? b | Player2 => b <=? region_budget k end.

Fixpoint nearest (who : player) (b : Z) (claims : Tree.t region) (best : option region) :=
  match claims with
  | Tree.Leaf _ => best
  | Tree.Node smaller _ k larger _ =>
      if affords who k b then nearest who b (if who then larger else smaller) (Some k)
      else nearest who b (if who then smaller else larger) best
  end.

(** Checks that the cells hold every level from [lo] to [hi], in steps of [step], and calls [meet]
    on each cell that they meet, with the lowest and the highest level met there. *)
Fixpoint cover (step : Z) (q : state) (meet : cell -> Z -> Z -> verdict) (cells : Tree.t cell)
    (lo hi : Z) : verdict :=
  if hi <? lo then Accept else
  match cells with
  | Tree.Leaf _ => Reject "region-cover" q
  | Tree.Node before _ c after _ =>
      let first := Z.max lo (low (range c)) in
      let last := Z.min hi (high (range c)) in
      cover step q meet before lo (Z.min hi (low (range c) - 1)) ;;
      (if last <? first then Accept else meet c first last) ;;
      cover step q meet after (Z.max lo (high (range c) + step)) hi
  end.

(** * What the trees hold *)

Fixpoint every {A} (P : A -> Prop) (t : Tree.t A) : Prop :=
  match t with
  | Tree.Leaf _ => True
  | Tree.Node l _ a r _ => every P l /\ P a /\ every P r
  end.

Lemma every_bal {A} (P : A -> Prop) l x a r :
  every P l -> P a -> every P r -> every P (Tree.bal l x a r).
Proof.
  unfold Tree.bal, Tree.assert_false, Tree.create. intros.
  repeat match goal with |- every _ (match ?t with _ => _ end) => destruct t end; simpl in *; tauto.
Qed.

Lemma every_add {A} (P : A -> Prop) x a t : P a -> every P t -> every P (Tree.add x a t).
Proof.
  intros ?. induction t; simpl; [tauto|]. intros (? & ? & ?).
  destruct (OrderedTypeEx.Z_as_OT.compare _ _); simpl; auto using every_bal.
Qed.

Lemma every_find {A} (P : A -> Prop) x a t : every P t -> Tree.find x t = Some a -> P a.
Proof.
  induction t; simpl; [discriminate|]. intros (? & ? & ?).
  destruct (OrderedTypeEx.Z_as_OT.compare _ _); auto. congruence.
Qed.

Definition cell_of (P : region -> Prop) (c : cell) : Prop := P (range c) /\ every P (by_budget c).

Lemma arranged who claims q :
  every (cell_of (fun k => In k claims /\ region_state k = q)) (cells_at (arrange who claims) q).
Proof.
  unfold arrange. apply fold_invariant; [|unfold cells_at; now rewrite Map.gempty].
  intros table k K IH. unfold insert. destruct (_ && _); auto.
  unfold cells_at at 1. rewrite find_add. destruct (Pos.eqb_spec q (region_state k)) as [->|]; auto.
  apply every_add; auto. destruct (Tree.find _ _) eqn:F.
  - destruct (every_find _ _ _ _ IH F). split; auto. apply every_add; auto.
  - split; simpl; auto.
Qed.

Lemma nearest_finds (P : region -> Prop) who b k claims : every P claims ->
  forall best, nearest who b claims best = Some k -> best = Some k \/ P k /\ affords who k b = true.
Proof.
  induction claims as [|l IHl x a r IHr h]; simpl; auto. intros (L & ? & R) best F.
  destruct (affords who a b) eqn:?, who; simpl in F;
    (apply IHl in F || apply IHr in F); auto; destruct F as [[= <-]|]; auto.
Qed.

Lemma cover_meets (P : cell -> Prop) step q meet y cells :
  (forall c, P c -> high (range c) < y -> high (range c) + step <= y) -> every P cells ->
  forall lo hi, lo <= y <= hi -> cover step q meet cells lo hi = Accept ->
  exists c first last, P c /\ first <= y <= last /\ meet c first last = Accept.
Proof.
  intros grid. induction cells as [|l IHl x c r IHr h]; simpl; intros E lo hi Y H;
    (destruct (hi <? lo) eqn:?; [lia|]); [discriminate|].
  destruct E as (? & C & ?). apply both_accept in H as [left [here right]%both_accept].
  destruct (Z_lt_le_dec y (low (range c))); [eapply IHl; [| |exact left]; auto; lia|].
  destruct (Z_lt_le_dec (high (range c)) y) as [above|].
  { apply (grid c C) in above. eapply IHr; [| |exact right]; auto; lia. }
  destruct (Z.min _ _ <? _) eqn:? in here; [lia|].
  exists c, (Z.max lo (low (range c))), (Z.min hi (high (range c))). repeat split; auto; lia.
Qed.
