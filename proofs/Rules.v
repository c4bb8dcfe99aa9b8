(** What the checks share: how a rule fails, the index of the arena, and the moves of a claim. *)

From Coq Require Export String FMapPositive.
From Coq Require Import Classical.
From Energy Require Export Winning2.
From Coq Require Export List.

Module Map := PositiveMap.

(** * Verdicts *)

(** A rejection names its rule, and the state where it failed. *)
Inductive verdict := Accept | Reject (rule : string) (at_state : state).
Arguments Reject _%string _.

Definition require (holds : bool) (rule : string) (q : state) : verdict :=
  if holds then Accept else Reject rule q.
Arguments require _ _%string _.

Notation "a ;; b" := (match a with Accept => b | Reject rule q => Reject rule q end)
  (at level 61, right associativity).

(** Like every function on a list here, this is a loop once it is extracted, and needs no stack. *)
Fixpoint all {A} (check : A -> verdict) (items : list A) : verdict :=
  match items with [] => Accept | a :: rest => check a ;; all check rest end.

Definition accepted (v : verdict) : bool := if v then true else false.

Lemma require_accepts holds rule q : require holds rule q = Accept -> holds = true.
Proof. now destruct holds. Qed.

Lemma both_accept a b : a ;; b = Accept -> a = Accept /\ b = Accept.
Proof. now destruct a. Qed.

(** Turns the fact that a sequence of checks accepts into the facts that they require. *)
Ltac facts := repeat match goal with
  | H : _ ;; _ = Accept |- _ => apply both_accept in H; destruct H as [? H]
  | H : require _ _ _ = Accept |- _ => apply require_accepts in H
  | H : Reject _ _ = Accept |- _ => discriminate H
  end.

Lemma all_accept {A} (check : A -> verdict) items :
  all check items = Accept -> forall a, In a items -> check a = Accept.
Proof. induction items; simpl; intros H b []; facts; subst; auto. Qed.

(** * Tables by state *)

Lemma find_add {A} q r (a : A) m :
  Map.find q (Map.add r a m) = if Pos.eqb q r then Some a else Map.find q m.
Proof. destruct (Pos.eqb_spec q r) as [->|]; [apply Map.gss|now apply Map.gso]. Qed.

Lemma fold_invariant {A B} (P : B -> Prop) (f : B -> A -> B) items :
  (forall b a, In a items -> P b -> P (f b a)) -> forall b, P b -> P (fold_left f items b).
Proof. induction items; simpl; auto. Qed.

Definition by_state {A} (key : A -> state) (items : list A) : Map.t A :=
  fold_left (fun m a => Map.add (key a) a m) items (Map.empty A).

Lemma by_state_finds {A} (key : A -> state) items q a :
  Map.find q (by_state key items) = Some a -> In a items /\ key a = q.
Proof.
  unfold by_state. apply fold_invariant; [|now rewrite Map.gempty].
  intros m b ? IH. rewrite find_add. destruct (Pos.eqb_spec q (key b)); auto. now intros [= <-].
Qed.

(** * The index of an arena *)

Record index := { out_of : state -> list edge; numbered : Z -> option edge }.

Definition listed (m : Map.t (list edge)) q := match Map.find q m with Some l => l | None => [] end.

Definition index_of (es : list edge) : index :=
  let by_source :=
    fold_left (fun m e => Map.add (source e) (e :: listed m (source e)) m) es (Map.empty _) in
  let by_number :=
    snd (fold_left (fun '(n, m) e => (Pos.succ n, Map.add n e m)) es (1%positive, Map.empty _)) in
  {| out_of := listed by_source;
     numbered := fun n => match n + 1 with Zpos n => Map.find n by_number | _ => None end |}.

Definition indexes (g : game) (ix : index) : Prop :=
  (forall q e, In e (out_of ix q) <-> leaves g q e) /\
  (forall n e, numbered ix n = Some e -> In e (edges g)).

Lemma index_of_indexes (g : game) : indexes g (index_of (edges g)).
Proof.
  split; simpl.
  - intros q e. unfold leaves. induction (edges g) as [|a es IH] using rev_ind.
    + unfold listed. simpl. rewrite Map.gempty. simpl. tauto.
    + rewrite fold_left_app, in_app_iff. simpl. unfold listed at 1. rewrite find_add.
      destruct (Pos.eqb_spec q (source a)) as [->|]; [simpl|unfold listed in IH at 1];
        rewrite IH; intuition congruence.
  - intros n e. destruct (n + 1) as [|i|]; try discriminate.
    apply fold_invariant; [|simpl; now rewrite Map.gempty].
    intros [j m] a ?. simpl. rewrite find_add. destruct (Pos.eqb i j); auto. congruence.
Qed.

(** * Moves *)

Definition same_player (a b : player) : bool :=
  match a, b with Player1, Player1 | Player2, Player2 => true | _, _ => false end.

(** Checks the named edge where [who] owns the state, and every edge where the other does. *)
Definition moves (g : game) (ix : index) (who : player) (q : state) (named : option Z)
    (check : edge -> verdict) : verdict :=
  match out_of ix q with
  | [] => require (same_player who Player2) "no-dead-end" q
  | es =>
      if same_player (owner g q) who then
        match match named with Some n => numbered ix n | None => None end with
        | Some e => require (Pos.eqb (source e) q) "own-edge" q ;; check e
        | None => Reject "own-edge" q
        end
      else all check es
  end.

Lemma dead_end_controls g ix next c :
  indexes g ix -> out_of ix (place c) = [] -> controls g Player2 next c.
Proof.
  intros [out _] E.
  assert (none : forall e, ~ leaves g (place c) e) by (intros e; now rewrite <- out, E).
  split; intros _.
  - exists any_edge. split; [intros [e []%none]|intros [[]%none _]].
  - intros e _ [[]%none _].
Qed.

Lemma moves_control g ix who named check (next : configuration -> Prop) c :
  indexes g ix -> moves g ix who (place c) named check = Accept ->
  (forall e, leaves g (place c) e -> check e = Accept ->
     match who with
     | Player1 => allowed g (move g c e) /\ next (move g c e)
     | Player2 => allowed g (move g c e) -> next (move g c e)
     end) ->
  controls g who next c.
Proof.
  intros IX H good. unfold moves in H. destruct (out_of ix (place c)) as [|e0 es] eqn:E.
  { destruct who; [discriminate|]. eapply dead_end_controls; eauto. }
  destruct IX as [out number].
  apply (force_weaken g who _ (fun e => leaves g (place c) e /\ check e = Accept)).
  2: { intros e [L C]. specialize (good e L C). unfold possible. destruct who; tauto. }
  destruct (same_player (owner g (place c)) who) eqn:own; split; intros whose;
    try (destruct (owner g (place c)), who; simpl in own; congruence).
  - destruct named as [n|]; [destruct (numbered ix n) as [e|] eqn:N|]; facts.
    assert (leaves g (place c) e) by (split; [eauto|lia]). exists e. unfold may. auto.
  - intros e M. assert (leaves g (place c) e) by (apply M; exists e0; apply out; rewrite E; now left).
    split; auto. apply (all_accept _ _ H). rewrite <- E. now apply out.
Qed.

(** The states that count as visits: under [Survive], every state does. *)
Definition counts (g : game) (q : state) : bool :=
  match objective g with Survive => true | _ => target g q end.

(** * Ranks: triples of natural numbers, in the order of a dictionary *)

Definition precedes (r s : Z * Z * Z) : Prop :=
  let '(a, b, c) := r in let '(a', b', c') := s in
  0 <= a < a' \/ a = a' /\ (0 <= b < b' \/ b = b' /\ 0 <= c < c').

Lemma precedes_founded : well_founded precedes.
Proof.
  intros [[a b] c]. revert b c.
  induction (Z.lt_wf 0 a) as [a _ IHa]. intros b.
  induction (Z.lt_wf 0 b) as [b _ IHb]. intros c.
  induction (Z.lt_wf 0 c) as [c _ IHc].
  constructor. intros [[a' b'] c'] [?|[-> [?|[-> ?]]]]; auto.
Qed.

Lemma bounded_below {A} (f : A -> Z) items : exists least, forall a, In a items -> least <= f a.
Proof.
  induction items as [|a rest [least IH]]; [now exists 0|].
  exists (Z.min least (f a)). intros b [<-|?%IH]; lia.
Qed.

Lemma attracted_by_rank g goal (ranked : Z * Z * Z -> configuration -> Prop) :
  (forall r c, ranked r c ->
     controls g Player1 (fun c' => attracted g goal c' \/ exists r', ranked r' c' /\ precedes r' r) c) ->
  forall r c, ranked r c -> controls g Player1 (attracted g goal) c.
Proof.
  intros step r. induction (precedes_founded r) as [r _ IH]. intros c ?.
  eapply controls_weaken; [apply step; eauto|].
  intros c' _ [?|(r' & ? & ?)]; eauto using attracted_step.
Qed.
