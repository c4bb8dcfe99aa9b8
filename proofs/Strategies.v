(** How a winning strategy is put together from single moves. This holds for any winning
    condition, and is the only place that uses the axiom of choice. *)

From Coq Require Import ClassicalEpsilon Lia.
From Energy Require Export Spec.

Definition any_edge := {| source := 1%positive; destination := 1%positive; weight := 0 |}.

Section Strategies.
Variable g : game.

(** What a legal strategy may pick at [q]. *)
Definition may (q : state) (e : edge) : Prop := (exists e', leaves g q e') -> leaves g q e.

(** [who] can make sure that the edge picked at [q] is [good]. *)
Definition force (who : player) (q : state) (good : edge -> Prop) : Prop :=
  (owner g q = who -> exists e, may q e /\ good e) /\
  (owner g q <> who -> forall e, may q e -> good e).

Lemma force_weaken who q (A B : edge -> Prop) :
  force who q A -> (forall e, A e -> B e) -> force who q B.
Proof. intros [own other] AB. split; [intros (e & ? & ?)%own|]; eauto. Qed.

Lemma may_something q : exists e, may q e.
Proof.
  destruct (classic (exists e, leaves g q e)) as [[e ?]|?]; [exists e|exists any_edge];
    red; tauto.
Qed.

Definition proper (p : play) : Prop :=
  p O = [] /\ forall n, exists e, p (S n) = e :: p n /\ may (state_after g (p n)) e.

Lemma proper_length p n : proper p -> length (p n) = n.
Proof.
  intros [first next]. induction n; [now rewrite first|].
  destruct (next n) as (e & -> & _). simpl. congruence.
Qed.

(** Every play through [h] in which [who] follows [s] from there on meets [goal]. *)
Definition achieves (who : player) (goal : play -> Prop) (h : history) (s : strategy) : Prop :=
  legal g s /\ forall p k, proper p -> p k = h ->
    (forall n, (k <= n)%nat -> owner g (state_after g (p n)) = who -> p (S n) = s (p n) :: p n) ->
    goal p.

Definition can (who : player) (goal : play -> Prop) (h : history) : Prop :=
  exists s, achieves who goal h s.

Lemma can_weaken who (A B : play -> Prop) h :
  can who A h -> (forall p k, proper p -> p k = h -> A p -> B p) -> can who B h.
Proof. intros (s & ? & ?) AB. exists s. split; eauto. Qed.

Lemma can_already who (goal : play -> Prop) h :
  (forall p k, proper p -> p k = h -> goal p) -> can who goal h.
Proof.
  intros done. destruct (choice _ (fun h => may_something (state_after g h))) as [s ?].
  exists s. split; eauto.
Qed.

(** The strategy that was taken up first along a history, if one was. *)
Fixpoint adopted (offer : history -> option strategy) (h : history) : option strategy :=
  match match h with [] => None | _ :: before => adopted offer before end with
  | Some s => Some s
  | None => offer h
  end.

Lemma adopted_offered offer h s : adopted offer h = Some s -> exists h', offer h' = Some s.
Proof. induction h; simpl; [|destruct (adopted offer h)]; eauto. Qed.

Lemma adopted_none offer h : adopted offer h = None -> offer h = None.
Proof. destruct h; simpl; [|destruct (adopted offer h)]; congruence. Qed.

Lemma adopted_since offer p n s : proper p -> adopted offer (p n) = Some s ->
  exists j, offer (p j) = Some s /\ forall m, (j <= m)%nat -> adopted offer (p m) = Some s.
Proof.
  intros [first next].
  assert (kept : forall j, adopted offer (p j) = Some s ->
                 forall m, (j <= m)%nat -> adopted offer (p m) = Some s).
  { induction 2 as [|m _ IH]; auto. destruct (next m) as (e & -> & _). simpl. now rewrite IH. }
  induction n; intros H.
  - exists O. split; eauto. now rewrite first in *.
  - destruct (next n) as (e & E & _). pose proof H as H'. rewrite E in H'. simpl in H'.
    destruct (adopted offer (p n)); auto. exists (S n). split; eauto. now rewrite E.
Qed.

(** From a set of histories, [who] can force a step that either comes to a winning history, or
    stays in the set and is [fine]. If endless fine steps win too, the whole set is winning. *)
Theorem can_by_steps who (goal : play -> Prop) (inside : history -> Prop)
    (fine : history -> history -> Prop) :
  (forall h, inside h -> ~ can who goal h ->
     force who (state_after g h)
       (fun e => can who goal (e :: h) \/ inside (e :: h) /\ fine h (e :: h))) ->
  (forall p k, proper p ->
     (forall n, (k <= n)%nat -> inside (p n) /\ fine (p n) (p (S n))) -> goal p) ->
  forall h, inside h -> can who goal h.
Proof.
  intros step endless start started.
  destruct (choice (fun h e => may (state_after g h) e /\
    (inside h -> ~ can who goal h -> owner g (state_after g h) = who ->
     can who goal (e :: h) \/ inside (e :: h) /\ fine h (e :: h)))) as [usual usual_ok].
  { intros h.
    destruct (classic (inside h /\ ~ can who goal h /\ owner g (state_after g h) = who))
      as [(A & B & C)|?].
    - destruct (proj1 (step h A B) C) as (e & ? & ?). eauto.
    - destruct (may_something (state_after g h)) as [e ?]. exists e. tauto. }
  destruct (choice (fun h o => match o with
    | Some s => (length start <= length h)%nat /\ achieves who goal h s
    | None => (length start <= length h)%nat -> ~ can who goal h end)) as [offer offer_ok].
  { intros h.
    destruct (classic ((length start <= length h)%nat /\ can who goal h)) as [(? & s & ?)|?];
      [exists (Some s)|exists None]; tauto. }
  exists (fun h => match adopted offer h with Some s => s h | None => usual h end). split.
  { intros h. destruct (adopted offer h) as [s|] eqn:E; [|apply usual_ok].
    destruct (adopted_offered _ _ _ E) as [h' E']. specialize (offer_ok h'). rewrite E' in *.
    apply offer_ok. }
  intros p k P <- follows.
  destruct (classic (exists n s, adopted offer (p n) = Some s)) as [(n & s & E)|never].
  - destruct (adopted_since _ _ _ _ P E) as (j & offered & since).
    specialize (offer_ok (p j)). rewrite offered, !proper_length in offer_ok by auto.
    destruct offer_ok as (? & _ & beats). apply (beats p j P eq_refl).
    intros m ? ?. rewrite follows, since by (auto; lia). reflexivity.
  - assert (none : forall n, adopted offer (p n) = None).
    { intros n. destruct (adopted offer (p n)) eqn:E; auto. exfalso. eauto. }
    assert (open : forall n, (k <= n)%nat -> ~ can who goal (p n)).
    { intros n. specialize (offer_ok (p n)).
      now rewrite (adopted_none _ _ (none n)), !proper_length in offer_ok. }
    assert (next : forall n, (k <= n)%nat -> inside (p n) ->
                   inside (p (S n)) /\ fine (p n) (p (S n))).
    { intros n late here. pose proof (open (S n) ltac:(lia)) as still.
      destruct (classic (owner g (state_after g (p n)) = who)) as [own|other].
      - rewrite follows, none in * by auto.
        destruct (proj2 (usual_ok (p n)) here (open n late) own); tauto.
      - destruct (proj2 P n) as (e & E & allowed). rewrite E in *.
        destruct (proj2 (step _ here (open n late)) other e allowed); tauto. }
    assert (always : forall n, (k <= n)%nat -> inside (p n)).
    { induction 1; auto. now apply next. }
    apply (endless p k P). intros n late. split; [|apply next]; auto.
Qed.

Corollary can_by_one_step who goal h :
  force who (state_after g h) (fun e => can who goal (e :: h)) -> can who goal h.
Proof.
  intros step. apply (can_by_steps who goal (eq h) (fun _ _ => False)); auto.
  - intros ? <- _. eapply force_weaken; eauto.
  - intros p k _ H. now destruct (H k).
Qed.

Lemma outcome_proper hers his : legal g hers -> legal g his -> proper (outcome g hers his).
Proof.
  intros A B. split; auto. intros n. eexists. split; [reflexivity|].
  destruct (owner g _); red; auto.
Qed.

Lemma can_win : can Player1 (won g) [] -> has_winning_strategy g Player1.
Proof.
  intros (s & ? & beats). exists s. split; auto. intros other ?.
  apply (beats _ O); auto using outcome_proper. intros n _ own. simpl. now rewrite own.
Qed.

Lemma can_spoil : can Player2 (fun p => ~ won g p) [] -> has_winning_strategy g Player2.
Proof.
  intros (s & ? & beats). exists s. split; auto. intros other ?.
  apply (beats _ O); auto using outcome_proper. intros n _ own. simpl. now rewrite own.
Qed.

End Strategies.
