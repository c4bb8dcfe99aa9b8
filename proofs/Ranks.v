(** Why the ranks of an accepted regions certificate make its player win. *)

From Energy Require Export Regions.

Section Ranks.
Variables (g : game) (ix : index) (top step : Z) (claims : list region).
Hypotheses (IX : indexes g ix) (UPPER : upper g = Some top) (WEAK : weak g = None).
Hypothesis BUDGET : 0 <= violations g.

Section Player1.
Hypothesis ACCEPTED : check_regions g ix Player1 top step claims = Accept.

Notation covered := (covers g Player1 step claims).
Notation control := (covered_controls g ix Player1 top step claims IX UPPER WEAK BUDGET ACCEPTED).

(** Where a play ends, or where the rank may start afresh. *)
Definition home (c : configuration) : Prop :=
  allowed g c /\ counts g (place c) = true /\ (objective g = Reach \/ exists k, covered k c).

Lemma ending_is_home c : allowed g c -> ends_play g (place c) = true -> attracted g home c.
Proof.
  intros ? H. apply attracted_now. unfold home, counts, ends_play in *.
  destruct (objective g); auto; discriminate.
Qed.

Lemma comes_home k c : allowed g c -> covered k c -> attracted g home c.
Proof.
  destruct (bounded_below rank claims) as [least lowest].
  revert c. induction (well_founded_ltof _ (fun k => Z.to_nat (rank k - least)) k) as [k _ IH].
  intros c ok C. destruct (counts g (place c)) eqn:T; [apply attracted_now; red; eauto|].
  apply attracted_step, (control k); auto. intros e _ [ok' [?|(next & x & N & P)]];
    split; auto using ending_is_home.
  apply (IH next); auto. destruct C as (_ & Q & _), N as [?%lowest _].
  unfold progresses, counts, ltof in *. rewrite Q in P. destruct (objective g); lia.
Qed.

Theorem regions1_sound : objective g <> ReachSurvive -> allowed g (start g) /\ winning1 g (start g).
Proof.
  intros plain. destruct (start_arrives g ix Player1 top step claims UPPER WEAK BUDGET ACCEPTED) as [ok H].
  split; auto.
  assert (near : attracted g home (start g)).
  { destruct H as [?|(k & _ & ? & _)]; eauto using ending_is_home, comes_home. }
  assert (again : objective g <> Reach -> forall c, home c -> controls g Player1 (attracted g home) c).
  { intros ? c (? & _ & [?|[k ?]]); [easy|]. apply (control k); auto.
    intros e _ [? [?|(next & _ & ? & _)]]; eauto using ending_is_home, comes_home. }
  assert (T : forall c, home c -> counts g (place c) = true) by (intros c Hc; apply Hc).
  clear H. unfold winning1, counts, is_target in *. destruct (objective g); try easy.
  - apply (attracted_through _ _ _ _ near). auto using attracted_now.
  - exists home. split; auto. split; auto. now apply again.
  - exists home. split; auto. split; auto. now apply again.
Qed.

End Player1.

Section Player2.
Hypothesis ACCEPTED : check_regions g ix Player2 top step claims = Accept.

Notation covered := (covers g Player2 step claims).
Notation control := (covered_controls g ix Player2 top step claims IX UPPER WEAK BUDGET ACCEPTED).

(** What a move does to the budget, when [x] is at most the level that it arrives at. *)
Lemma spending c e x : x <= level (move g c e) ->
  (is_violation g (destination e) x = true -> budget (move g c e) < budget c) /\
  (refills g = false \/ pauses g e = true -> budget (move g c e) <= budget c).
Proof.
  unfold is_violation, refills, pauses. simpl. generalize (cut g (level c + weight e)). intros y.
  unfold pay, record_arrival. destruct (soft g) as [s|], (helper g _), (measure g); try lia;
    destruct (s <? y) eqn:?; lia.
Qed.

Lemma covered_doomed (marked : state -> Prop) k c :
  objective g <> Reach -> (forall q, marked q -> counts g q = true) ->
  (refills g = true -> check_pauses g = Accept) -> covered k c -> doomed g marked c.
Proof.
  intros endless counted paused C. destruct (bounded_below rank claims) as [least lowest].
  assert (exists depth : state -> Z, refills g = true -> forall q e, leaves g q e ->
            pauses g e = true -> 0 <= depth (destination e) < depth q) as [depth descent].
  { destruct (refills g); [|now exists (fun _ => 0)].
    destruct (pauses_end g) as [depth ?]; eauto. }
  set (size k c :=
         if refills g
         then if pressing g (rank k) then (rank k - least, budget c, depth (place c))
              else (rank k - least, 0, 0)
         else (budget c, rank k - least, 0)).
  apply (doomed_by_rank g precedes marked (fun r c => exists k, covered k c /\ r = size k c)
           precedes_founded) with (r := size k c); eauto.
  clear k c C. intros r c ok (k & C & ->). apply (control k); auto.
  intros e L H ok'. destruct (H ok') as (next & x & N & X & P). right.
  exists (size next (move g c e)). split; eauto.
  destruct C as (_ & Q & _), N as [?%lowest _], ok' as (_ & _ & _ & ? & _).
  destruct (spending c e x X) as [spent kept]. clear H X ok.
  assert (P' : (rank next <? rank k) ||
    (if refills g
     then (rank next =? rank k) &&
          (if pressing g (rank k) then is_violation g (destination e) x || pauses g e
           else negb (counts g (place c)))
     else is_violation g (destination e) x || (rank next =? rank k) && negb (counts g (place c)))
    = true) by (unfold progresses in P; rewrite Q in P; now destruct (objective g)).
  clear P paused. unfold size. change (place (move g c e)) with (destination e).
  revert dependent P'. generalize dependent (budget (move g c e)). intros b ? ? ? P.
  destruct (refills g).
  - specialize (descent eq_refl _ _ L). destruct (Z.eq_dec (rank next) (rank k)) as [E|].
    + rewrite E in *. destruct (pressing g (rank k)); [left; unfold precedes; lia|].
      right. split; auto. intros ?%counted. lia.
    + left. destruct (pressing g (rank k)), (pressing g (rank next)); unfold precedes; lia.
  - clear descent. destruct (Z.eq_dec b (budget c)); [destruct (Z.eq_dec (rank next) (rank k))|];
      [right|left; unfold precedes; lia..].
    split; [congruence|]. intros ?%counted. lia.
Qed.

Theorem regions2_sound : objective g <> ReachSurvive ->
  (refills g = true -> check_pauses g = Accept) -> allowed g (start g) -> winning2 g (start g).
Proof.
  intros plain paused ok.
  destruct (start_arrives g ix Player2 top step claims UPPER WEAK BUDGET ACCEPTED ok) as (k & _ & C & _).
  unfold winning2. destruct (objective g) eqn:O; try easy.
  2,3: apply (covered_doomed _ k); auto; unfold counts; now rewrite O.
  exists (fun c => exists k, covered k c). split; eauto. clear k C. intros c ? [k C]. right. split.
  - destruct C as (K & <- & _). eapply claims_no_target in K; eauto.
    unfold ends_play, is_target in *. rewrite O in K. congruence.
  - apply (control k); auto. intros e _ H' (next & _ & ? & _)%H'. eauto.
Qed.

End Player2.
End Ranks.
