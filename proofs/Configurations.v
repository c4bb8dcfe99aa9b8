(** A configuration is all that matters of a history: the state, the level and the budget. *)

From Coq Require Export Lia ZifyBool Bool.
From Energy Require Export Strategies.

Record configuration := Config { place : state; level : Z; budget : Z }.

Section Configurations.
Variable g : game.

(** The budget left after an arrival at [q] with level [x]. *)
Definition pay (q : state) (b x : Z) : Z :=
  violations g - record_arrival g (violations g - b) q x.

Definition arrive (q : state) (x b : Z) : configuration :=
  Config q (cut g x) (pay q b (cut g x)).

Definition start := arrive (initial g) (credit g) (violations g).

Definition move (c : configuration) (e : edge) : configuration :=
  arrive (destination e) (level c + weight e) (budget c).

Definition allowed (c : configuration) : Prop :=
  lower g <= level c /\ at_most (level c) (upper g) /\ at_most (level c) (weak g) /\
  0 <= budget c <= violations g.

Definition possible (c : configuration) (e : edge) : Prop :=
  leaves g (place c) e /\ allowed (move c e).

(** [who] can force the next configuration into [next]. A move that is not possible, because it
    breaks the bounds or the state is a dead end, suits Player 2. *)
Definition controls (who : player) (next : configuration -> Prop) (c : configuration) : Prop :=
  force g who (place c) (fun e => match who with
    | Player1 => possible c e /\ next (move c e)
    | Player2 => possible c e -> next (move c e)
    end).

Lemma controls_weaken who (A B : configuration -> Prop) c :
  controls who A c -> (forall c', allowed c' -> A c' -> B c') -> controls who B c.
Proof.
  intros H AB. eapply force_weaken; [exact H|]. unfold possible. destruct who; simpl; intuition.
Qed.

Definition after (h : history) : configuration :=
  Config (state_after g h) (level_after g h) (violations g - measure_after g h).

Lemma after_nil : after [] = start.
Proof. unfold after, start, arrive, pay. now rewrite Z.sub_diag. Qed.

Lemma after_cons e h : after (e :: h) = move (after h) e.
Proof.
  unfold after, move, arrive, pay. simpl.
  now replace (violations g - (violations g - measure_after g h)) with (measure_after g h) by lia.
Qed.

Lemma cut_at_most x : at_most (cut g x) (weak g).
Proof. unfold cut. destruct (weak g); simpl; lia. Qed.

Lemma record_arrival_positive m q x : 0 <= m -> 0 <= record_arrival g m q x.
Proof.
  unfold record_arrival. destruct (soft g) as [s|], (helper g q), (measure g); try lia;
    destruct (s <? x) eqn:?; lia.
Qed.

Lemma measure_positive h : 0 <= measure_after g h.
Proof. induction h; simpl; apply record_arrival_positive; lia. Qed.

Lemma allowed_after h : allowed (after h) <->
  lower g <= level_after g h /\ at_most (level_after g h) (upper g) /\
  measure_after g h <= violations g.
Proof.
  pose proof (measure_positive h).
  assert (at_most (level_after g h) (weak g)) by (destruct h; apply cut_at_most).
  unfold allowed. simpl. intuition lia.
Qed.

Lemma safe_nil : safe g [] <-> allowed start.
Proof. rewrite <- after_nil, allowed_after. simpl. tauto. Qed.

Lemma safe_cons e h : safe g (e :: h) <-> safe g h /\ possible (after h) e.
Proof. unfold possible. rewrite <- after_cons, allowed_after. simpl. tauto. Qed.

Lemma safe_allowed h : safe g h -> allowed (after h).
Proof. rewrite allowed_after. destruct h; simpl; tauto. Qed.

Lemma safe_earlier p n m : proper g p -> (n <= m)%nat -> safe g (p m) -> safe g (p n).
Proof.
  intros [_ next]. induction 1 as [|m _ IH]; auto.
  destruct (next m) as (e & -> & _). rewrite safe_cons. tauto.
Qed.

Lemma controls1_history next h : safe g h -> controls Player1 next (after h) ->
  force g Player1 (state_after g h) (fun e => safe g (e :: h) /\ next (after (e :: h))).
Proof.
  intros ? H. eapply force_weaken; [exact H|]. intros e. rewrite safe_cons, after_cons. tauto.
Qed.

Lemma controls2_history next h : controls Player2 next (after h) ->
  force g Player2 (state_after g h) (fun e => safe g (e :: h) -> next (after (e :: h))).
Proof.
  intros H. eapply force_weaken; [exact H|]. intros e. rewrite safe_cons, after_cons. tauto.
Qed.

(** More budget and a lower level leave more budget. *)
Lemma pay_monotone q b b' x x' : b <= b' <= violations g -> x' <= x -> pay q b x <= pay q b' x'.
Proof.
  unfold pay, record_arrival. destruct (soft g) as [s|], (helper g q), (measure g); try lia;
    destruct (s <? x) eqn:?, (s <? x') eqn:?; lia.
Qed.

Lemma pay_at_most q b x : b <= violations g -> pay q b x <= violations g.
Proof. pose proof (record_arrival_positive (violations g - b) q x). unfold pay. lia. Qed.

End Configurations.
