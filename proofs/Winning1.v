(** Sets of configurations from which Player 1 wins, for each objective. *)

From Coq Require Import Classical.
From Energy Require Export Configurations.

Section Winning1.
Variable g : game.
Implicit Types (goal : configuration -> Prop) (c : configuration).

(** She can force the play into [goal] in at most [n] steps. *)
Fixpoint within (n : nat) goal c : Prop :=
  goal c \/ match n with O => False | S n => controls g Player1 (within n goal) c end.

Definition attracted goal c : Prop := exists n, within n goal c.

Lemma within_more n goal : forall m c, (n <= m)%nat -> within n goal c -> within m goal c.
Proof.
  induction n; intros [|m] c ? [?|H]; simpl; try tauto; try lia.
  right. eapply controls_weaken; [exact H|]. intros. apply IHn; auto; lia.
Qed.

Lemma attracted_now goal c : goal c -> attracted goal c.
Proof. exists O. now left. Qed.

(** A state has finitely many edges, so one number of steps does for them all. *)
Lemma attracted_step goal c : controls g Player1 (attracted goal) c -> attracted goal c.
Proof.
  intros H.
  assert (exists n, forall e, In e (edges g) -> attracted goal (move g c e) ->
                    within n goal (move g c e)) as [n enough].
  { induction (edges g) as [|e rest [n IH]]; [now exists O|].
    destruct (classic (attracted goal (move g c e))) as [[m ?]|?];
      [exists (Nat.max n m)|exists n]; intros e' [<-|?] ?; auto; try tauto.
    - apply (within_more m); auto; lia.
    - apply (within_more n); auto; lia. }
  exists (S n). right. eapply force_weaken; [exact H|].
  intros e [P ?]. split; auto. apply enough; auto. apply P.
Qed.

Lemma attracted_induction goal (Y : configuration -> Prop) :
  (forall c, goal c -> Y c) -> (forall c, controls g Player1 Y c -> Y c) ->
  forall c, attracted goal c -> Y c.
Proof.
  intros now later c [n H]. revert c H. induction n; intros c [?|H]; auto; try tauto.
  apply later. eapply controls_weaken; eauto.
Qed.

Lemma attracted_through (A B : configuration -> Prop) c :
  attracted A c -> (forall c, A c -> attracted B c) -> attracted B c.
Proof. intros H ?. revert c H. apply attracted_induction; auto using attracted_step. Qed.

Lemma attracted_can goal (aim : play -> Prop) h :
  (forall h, safe g h -> goal (after g h) -> can g Player1 aim h) ->
  safe g h -> attracted goal (after g h) -> can g Player1 aim h.
Proof.
  intros done H [n near]. revert h H near. induction n; intros h H [?|step]; auto; try tauto.
  apply can_by_one_step. eapply force_weaken; [apply controls1_history; eauto|].
  intros e [? ?]. auto.
Qed.

(** She can keep the bounds for ever, and come to [marked] states again and again. *)
Definition recurrent (marked : state -> Prop) c : Prop :=
  exists home : configuration -> Prop, attracted home c /\
    forall c, home c -> marked (place c) /\ controls g Player1 (attracted home) c.

Definition survives := recurrent (fun _ => True).

Lemma recurrent_attracted marked c : attracted (recurrent marked) c -> recurrent marked c.
Proof.
  intros H.
  set (home c := marked (place c) /\ controls g Player1 (recurrent marked) c).
  assert (returns : forall c, recurrent marked c -> attracted home c).
  { intros c1 (home1 & near & closed). apply (attracted_through _ _ _ near).
    intros c2 [? step]%closed. apply attracted_now. split; auto.
    eapply controls_weaken; [exact step|]. intros. exists home1. auto. }
  exists home. split; [eapply attracted_through; eauto|].
  intros c1 [? step]. split; auto. eapply controls_weaken; eauto.
Qed.

Definition for_ever (marked : state -> Prop) (p : play) : Prop :=
  (forall n, safe g (p n)) /\ forall n, exists m, (n <= m)%nat /\ marked (state_after g (p m)).

Lemma recurrent_can marked h :
  safe g h -> recurrent marked (after g h) -> can g Player1 (for_ever marked) h.
Proof.
  intros H (home & near & closed).
  apply (can_by_steps g Player1 _ (fun h => safe g h /\ attracted home (after g h))
    (fun h h' => home (after g h) \/
       forall n, within (S n) home (after g h) -> within n home (after g h'))); auto; clear h H near.
  - intros h [H [n near]] _. destruct (classic (home (after g h))) as [here|away].
    { eapply force_weaken; [apply controls1_history, closed; auto|]. simpl. tauto. }
    induction n; [simpl in near; tauto|].
    destruct (classic (within n home (after g h))) as [|least]; auto.
    destruct near as [|step]; [tauto|].
    eapply force_weaken; [apply controls1_history; eauto|].
    intros e [? closer]. right. split; [split; [|exists n]; auto|]. right. intros m far.
    apply (within_more n); auto. destruct (le_lt_dec n m); auto.
    destruct least. apply (within_more (S m)); auto.
  - intros p k P always. split; intros n.
    { apply (safe_earlier g p n (k + n)); auto; [lia|]. apply always. lia. }
    assert (visit : forall d j, (k <= j)%nat -> within d home (after g (p j)) ->
                    exists m, (j <= m)%nat /\ home (after g (p m))).
    { induction d; intros j late near; [exists j; simpl in near; intuition|].
      destruct (always j late) as [_ [?|closer]]; eauto.
      destruct (IHd (S j)) as (m & ? & ?); auto. exists m. split; auto; lia. }
    destruct (always (k + n)%nat) as [[_ [d near]] _]; [lia|].
    destruct (visit d (k + n)%nat) as (m & ? & here); auto; [lia|].
    exists m. split; [lia|]. apply (closed _ here).
Qed.

Definition is_target (q : state) : Prop := target g q = true.

Definition winning1 c : Prop :=
  match objective g with
  | Reach => attracted (fun c => is_target (place c)) c
  | Survive => survives c
  | Buchi => recurrent is_target c
  | ReachSurvive => attracted (fun c => is_target (place c) /\ survives c) c
  end.

Theorem player1_wins : allowed g (start g) -> winning1 (start g) -> has_winning_strategy g Player1.
Proof.
  rewrite <- safe_nil, <- after_nil. intros H W. apply can_win. unfold winning1, won in *.
  destruct (objective g).
  - eapply attracted_can; [|exact H|exact W]. intros h ? ?.
    apply can_already. intros p k _ <-. now exists k.
  - eapply can_weaken; [apply recurrent_can; eauto|]. now intros p k _ _ [? _].
  - apply (recurrent_can is_target); auto.
  - eapply attracted_can; [|exact H|exact W]. intros h ? [? ?].
    eapply can_weaken; [apply recurrent_can; eauto|]. intros p k _ <- [? _].
    split; auto. now exists k.
Qed.

End Winning1.
