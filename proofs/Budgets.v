(** What many turns of a cycle do to the budget, in closed form, under a soft bound. *)

From Energy Require Export Turns Progressions.

Section Budgets.
Variables (g : game) (rated : Z).
Implicit Types (es : list edge) (x b d n : Z).

(** * Count and sum: each position of the cycle is an arithmetic progression from turn to turn *)

Definition summed : bool := match measure g with Sum => true | _ => false end.

(** The budget after [n] turns, each of which begins [d] higher than the last. *)
Fixpoint spend es d n x b : Z :=
  match es with
  | [] => b
  | e :: es =>
      let x := x + weight e in
      spend es d n x (if helper g (destination e) then b else b - excess summed (x - rated) d n)
  end.

(** * Consecutive: a turn is [whole] if it is all violations, and else it refills the budget *)

Fixpoint whole es x : bool :=
  match es with
  | [] => true
  | e :: es => let x := x + weight e in (helper g (destination e) || (rated <? x)) && whole es x
  end.

Fixpoint positions es n : Z :=
  match es with [] => n | e :: es => positions es (if helper g (destination e) then n else n + 1) end.

(** The budget after [n] turns, at least one, that are all whole or of which none is. *)
Definition stretch es d n x b : option Z :=
  let last := x + (n - 1) * d in
  let left y := budget_over g es y (violations g) in
  if whole es x && whole es last then
    let b := b - n * positions es 0 in if 0 <=? b then Some b else None
  else if negb (whole es x) && negb (whole es last) && budget_holds g es x b &&
          ((n =? 1) || budget_holds g es (x + d) (left x) && budget_holds g es last (left (last - d)))
  then Some (left last) else None.

Hypotheses (SOFT : soft g = Some rated) (WEAK : weak g = None).

Lemma uncut x : cut g x = x.
Proof. unfold cut. now rewrite WEAK. Qed.

(** The budgets at the beginning of [n] turns, all of which keep within the budget. *)
Definition budgets es d n x b b' : Prop :=
  exists B : Z -> Z, B 0 = b /\ B n = b' /\ forall j, 0 <= j < n ->
    budget_holds g es (x + j * d) (B j) = true /\ budget_over g es (x + j * d) (B j) = B (j + 1).

Section Falling.
Hypothesis MEASURE : measure g <> Consecutive.

Lemma pay_cost q b x : pay g q b x = if helper g q then b else b - cost summed (x - rated).
Proof.
  unfold pay, record_arrival, cost, summed. rewrite SOFT.
  destruct (helper g q), (measure g); try easy; try lia;
    destruct (rated <? x) eqn:?, (0 <? x - rated) eqn:?; lia.
Qed.

Lemma spend_shift es d n : forall x b, spend es d n x b = b + spend es d n x 0.
Proof.
  induction es as [|e es IH]; cbn [spend]; [lia|]. intros. rewrite IH. symmetry. rewrite IH.
  destruct (helper g _); lia.
Qed.

Lemma spend_none es d : forall x b, spend es d 0 x b = b.
Proof.
  induction es as [|e es IH]; cbn [spend]; auto. intros. rewrite IH, excess_none.
  destruct (helper g _); lia.
Qed.

Lemma spend_next es d n : 0 <= n -> forall x b,
  budget_over g es (x + n * d) (spend es d n x b) = spend es d (n + 1) x b.
Proof.
  intros N. induction es as [|e es IH]; cbn [spend budget_over]; auto. intros.
  rewrite <- IH, uncut, pay_cost, excess_next by auto. f_equal; [lia|].
  replace (x + n * d + weight e - rated) with (x + weight e - rated + n * d) by lia.
  destruct (helper g _); auto. rewrite spend_shift. symmetry. rewrite spend_shift. lia.
Qed.

Lemma spend_falls es d j n : 0 <= j <= n -> forall x b b', b <= b' ->
  spend es d n x b <= spend es d j x b'.
Proof.
  intros J. induction es as [|e es IH]; cbn [spend]; auto. intros. apply IH.
  pose proof (excess_grows summed (x + weight e - rated) d j n J). destruct (helper g _); lia.
Qed.

Lemma holds_at_the_end es : forall x b,
  0 <= budget_over g es x b -> 0 <= b /\ budget_holds g es x b = true.
Proof.
  induction es as [|e es IH]; simpl; auto. intros x b [P ->]%IH. revert P. rewrite pay_cost.
  pose proof (cost_positive summed (cut g (x + weight e) - rated)). destruct (helper g _); lia.
Qed.

Lemma spend_sound es d n x b : 0 <= spend es d n x b -> budgets es d n x b (spend es d n x b).
Proof.
  intros enough. exists (fun j => spend es d j x b). repeat split; auto using spend_none.
  - apply holds_at_the_end. rewrite spend_next by lia.
    pose proof (spend_falls es d (j + 1) n ltac:(lia) x b b). lia.
  - apply spend_next. lia.
Qed.

End Falling.

Section Consecutive.
Hypothesis MEASURE : measure g = Consecutive.

Lemma pay_run q b x :
  pay g q b x = if helper g q then b else if rated <? x then b - 1 else violations g.
Proof. unfold pay, record_arrival. rewrite SOFT, MEASURE. destruct (helper g q), (rated <? x); lia. Qed.

Lemma whole_upward es : forall x y, x <= y -> whole es x = true -> whole es y = true.
Proof.
  induction es as [|e es IH]; simpl; auto. intros x y ?.
  specialize (IH (x + weight e) (y + weight e)). lia.
Qed.

Lemma positions_shift es : forall n, positions es n = n + positions es 0 /\ 0 <= positions es 0.
Proof.
  induction es as [|e es IH]; cbn [positions]; [lia|]. intros n.
  pose proof (IH n). pose proof (IH (n + 1)). pose proof (IH (0 + 1)). destruct (helper g _); lia.
Qed.

Lemma whole_turn es : forall x b, whole es x = true -> positions es 0 <= b ->
  budget_holds g es x b = true /\ budget_over g es x b = b - positions es 0.
Proof.
  induction es as [|e es IH]; cbn [positions whole budget_holds budget_over]; [lia|].
  intros x b [V W]%andb_true_iff. rewrite uncut, pay_run. pose proof (positions_shift es (0 + 1)).
  destruct (helper g _); [|simpl in V; rewrite V]; intros ?.
  - specialize (IH _ b W). lia.
  - specialize (IH _ (b - 1) W). lia.
Qed.

Lemma refilling_turn es : forall x b b', whole es x = false ->
  budget_over g es x b = budget_over g es x b'.
Proof.
  induction es as [|e es IH]; simpl; [easy|]. intros x b b'. rewrite uncut, !pay_run.
  destruct (helper g _), (rated <? _); simpl; auto.
Qed.

Lemma stretch_sound es d n x b b' : 1 <= n -> stretch es d n x b = Some b' -> budgets es d n x b b'.
Proof.
  intros N. unfold stretch. set (last := x + (n - 1) * d).
  assert (between : forall j, 0 <= j < n -> x <= x + j * d <= last \/ last <= x + j * d <= x)
    by (intros j ?%(multiple_between d); lia).
  destruct (whole es x && whole es last) eqn:W.
  - destruct (0 <=? _) eqn:enough; intros [= <-]. exists (fun j => b - j * positions es 0).
    split; [lia|]. split; auto. intros j J. destruct (positions_shift es 0) as [_ K].
    destruct (whole_turn es (x + j * d) (b - j * positions es 0)) as [? ->].
    + apply andb_true_iff in W as [? ?]. destruct (between j J) as [[? _]|[? _]]; eauto using whole_upward.
    + revert J K enough. clear. nia.
    + split; auto. ring.
  - clear W. destruct (_ && _) eqn:H; intros [= <-].
    rewrite !andb_true_iff, !negb_true_iff in H. destruct H as [[[W0 W1] first] later].
    set (left y := budget_over g es y (violations g)) in *.
    exists (fun j => if j =? 0 then b else left (x + (j - 1) * d)).
    split; auto. split; [destruct (Z.eqb_spec n 0); [lia|auto]|]. intros j J. split.
    + destruct (Z.eqb_spec j 0) as [->|]; [now rewrite Z.add_0_r|].
      apply orb_true_iff in later as [?|[second final]%andb_true_iff]; [lia|].
      assert (lower_is_safer : forall y z y' z', y' <= y -> z' <= z ->
        budget_holds g es y (left z) = true -> budget_holds g es y' (left z') = true).
      { intros y z y' z' ? ?. apply budget_monotone; auto.
        split; [apply budget_monotone|apply budget_at_most]; lia. }
      clear between W0 W1 first.
      destruct (Z_le_dec 0 d); [revert final|revert second]; apply lower_is_safer; subst last; nia.
    + destruct (Z.eqb_spec (j + 1) 0); [lia|]. rewrite Z.add_simpl_r. apply refilling_turn.
      destruct (whole es (x + j * d)) eqn:W; auto.
      destruct (between j J) as [[_ L]|[_ L]]; apply (whole_upward es _ _ L) in W; congruence.
Qed.

End Consecutive.
End Budgets.
