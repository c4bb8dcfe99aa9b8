(** Sets of configurations from which Player 2 wins, for each objective. *)

From Coq Require Import Classical.
From Energy Require Export Winning1.

Section Winning2.
Variable g : game.
Implicit Types (marked : state -> Prop) (c : configuration).

(** In a trap he can keep the play, away from [marked] states, until it leaves for [exit]. *)
Definition is_trap marked (exit trap : configuration -> Prop) : Prop :=
  forall c, allowed g c -> trap c ->
    controls g Player2 (fun c' => exit c' \/ ~ marked (place c) /\ trap c') c.

(** The least set that holds every trap whose exits lead into it. From there he can make the play
    break the bounds, get stuck, or keep away from marked states in the end. *)
Definition doomed marked c : Prop :=
  forall Y : configuration -> Prop,
    (forall trap, is_trap marked Y trap -> forall c, trap c -> Y c) -> Y c.

Definition perishes := doomed (fun _ => True).

Lemma doomed_by_trap marked trap :
  is_trap marked (doomed marked) trap -> forall c, trap c -> doomed marked c.
Proof.
  intros closed c H Y least. apply (least trap); auto. intros c1 ? ?.
  eapply controls_weaken; [now apply closed|]. intros c' _ [D|?]; auto. left. now apply D.
Qed.

Lemma doomed_step marked c : controls g Player2 (doomed marked) c -> doomed marked c.
Proof.
  apply doomed_by_trap. intros c1 _ step. eapply controls_weaken; eauto.
Qed.

Lemma doomed_if_allowed marked c : (allowed g c -> doomed marked c) -> doomed marked c.
Proof.
  intros H. destruct (classic (allowed g c)); auto.
  apply (doomed_by_trap _ (fun c => ~ allowed g c)); auto. now intros c1.
Qed.

Lemma unsafe_can marked h : ~ safe g h -> can g Player2 (fun p => ~ for_ever g marked p) h.
Proof. intros H. apply can_already. intros p k _ <- [? _]. auto. Qed.

Lemma doomed_can marked h :
  doomed marked (after g h) -> can g Player2 (fun p => ~ for_ever g marked p) h.
Proof.
  intros D.
  apply (D (fun c => forall h, after g h = c -> can g Player2 (fun p => ~ for_ever g marked p) h));
    auto. clear.
  intros trap closed c H h <-. revert h H.
  apply (can_by_steps g Player2 _ _ (fun h _ => ~ marked (state_after g h))).
  - intros h H open. destruct (classic (safe g h)); [|now destruct open; apply unsafe_can].
    eapply force_weaken; [apply controls2_history, closed; auto using safe_allowed|].
    intros e next. destruct (classic (safe g (e :: h))) as [S|]; [|auto using unsafe_can].
    destruct (next S) as [?|[? ?]]; auto.
  - intros p k _ always [_ again]. destruct (again k) as (m & ? & ?). now apply (always m).
Qed.

(** Each move lowers a rank, or keeps it and does not leave a marked state. *)
Lemma doomed_by_rank {R} (below : R -> R -> Prop) marked (ranked : R -> configuration -> Prop) :
  well_founded below ->
  (forall r c, allowed g c -> ranked r c ->
     controls g Player2 (fun c' => doomed marked c' \/
       exists r', ranked r' c' /\ (below r' r \/ r' = r /\ ~ marked (place c))) c) ->
  forall r c, ranked r c -> doomed marked c.
Proof.
  intros founded step r. induction (founded r) as [r _ IH]. apply doomed_by_trap.
  intros c ? ?. eapply controls_weaken; [apply step; eauto|].
  intros c' _ [?|(r' & ? & [?|[-> ?]])]; eauto.
Qed.

(** He can keep the play away from the targets, at least until it comes to [escape]. *)
Definition avoids (escape : configuration -> Prop) c : Prop :=
  exists trap : configuration -> Prop, trap c /\ forall c, allowed g c -> trap c ->
    escape c \/ ~ is_target g (place c) /\ controls g Player2 trap c.

Definition winning2 c : Prop :=
  match objective g with
  | Reach => avoids (fun _ => False) c
  | Survive => perishes c
  | Buchi => doomed (is_target g) c
  | ReachSurvive => avoids perishes c
  end.

Fixpoint missed_before (h : history) : Prop :=
  match h with [] => True | _ :: before => ~ on_target g before /\ missed_before before end.

Lemma missed_earlier p n m :
  proper g p -> (n < m)%nat -> missed_before (p m) -> ~ on_target g (p n).
Proof.
  intros [_ next]. induction 1 as [|m _ IH].
  - destruct (next n) as (e & -> & _). simpl. tauto.
  - destruct (next m) as (e & -> & _). simpl. tauto.
Qed.

Lemma avoids_can (escape : configuration -> Prop) (aim : play -> Prop) :
  (forall p, ~ (exists n, safe g (p n) /\ on_target g (p n)) -> aim p) ->
  (forall h, escape (after g h) -> can g Player2 aim h) ->
  (allowed g (start g) -> avoids escape (start g)) -> can g Player2 aim [].
Proof.
  intros missing escaping H.
  assert (broken : forall h, missed_before h -> ~ safe g h -> can g Player2 aim h).
  { intros h ? unsafe. apply can_already. intros p k P <-. apply missing. intros (n & ? & hit).
    destruct (le_lt_dec k n); [eapply unsafe, safe_earlier|eapply missed_earlier in hit]; eauto. }
  destruct (classic (safe g [])) as [S|]; [|now apply broken].
  destruct H as (trap & first & closed); [now apply safe_nil|]. rewrite <- after_nil in first.
  apply (can_by_steps g Player2 aim (fun h => missed_before h /\ safe g h /\ trap (after g h))
           (fun _ _ => True)); [| |now split].
  - intros h (? & ? & here) open.
    destruct (closed (after g h)) as [?|[? step]]; auto using safe_allowed; [now destruct open; auto|].
    eapply force_weaken; [apply controls2_history, step|]. intros e next.
    assert (missed_before (e :: h)) by now split.
    destruct (classic (safe g (e :: h))); auto 6.
  - intros p k P always. apply missing. intros (n & _ & hit). revert hit.
    apply (missed_earlier p n (1 + k + n)); auto; [lia|]. apply always. lia.
Qed.

Lemma perishes_can h : perishes (after g h) -> can g Player2 (fun p => ~ forall n, safe g (p n)) h.
Proof.
  intros H. eapply can_weaken; [apply doomed_can, H|]. intros p k _ _ fails ?. apply fails. split; eauto.
Qed.

Theorem player2_wins :
  (allowed g (start g) -> winning2 (start g)) -> has_winning_strategy g Player2.
Proof.
  intros W. apply can_spoil. unfold winning2, won in *. destruct (objective g).
  - apply (avoids_can (fun _ => False)); tauto.
  - apply perishes_can. rewrite after_nil. now apply doomed_if_allowed.
  - apply (doomed_can (is_target g)). rewrite after_nil. now apply doomed_if_allowed.
  - apply (avoids_can perishes); auto.
    + intros p never [? [n ?]]. eauto.
    + intros h ?. eapply can_weaken; [now apply perishes_can|]. simpl. tauto.
Qed.

End Winning2.
