(** [ReachSurvive] as [Buchi] on two copies of the arena: a play that leaves a target goes on in
    the second copy, where every state is a target. Certificates are about that derived game. *)

From Coq Require Import Classical.
From Energy Require Export Rules.

(** The copy of a state, before or after a target has been left. *)
Definition copy (visited : bool) (q : state) : state := if visited then xI q else xO q.
Definition original (q : state) : state := match q with xO q | xI q => q | xH => xH end.
Definition is_second (q : state) : bool := match q with xI _ => true | _ => false end.

Section Doubling.
Variable g : game.

Definition copy_edge (visited : bool) (e : edge) : edge :=
  {| source := copy visited (source e);
     destination := copy (visited || target g (source e)) (destination e);
     weight := weight e |}.

Definition copy_edges (visited : bool) (rest : list edge) : list edge :=
  fold_left (fun l e => copy_edge visited e :: l) (rev' (edges g)) rest.

Definition doubled : game := {|
  arena_of := {| edges := copy_edges false (copy_edges true []);
                 owner := fun q => owner g (original q);
                 helper := fun q => helper g (original q) |};
  bounds_of := g; initial := copy false (initial g); credit := credit g;
  target := is_second; objective := Buchi |}.

Definition lift (visited : bool) (c : configuration) := Config (copy visited (place c)) (level c) (budget c).

Lemma copy_edges_map visited rest : copy_edges visited rest = map (copy_edge visited) (edges g) ++ rest.
Proof.
  unfold copy_edges, rev'. rewrite <- rev_alt, <- fold_left_rev_right, rev_involutive.
  induction (edges g); simpl; congruence.
Qed.

Lemma leaves_copy visited q e' :
  leaves doubled (copy visited q) e' <-> exists e, leaves g q e /\ e' = copy_edge visited e.
Proof.
  unfold leaves. simpl. rewrite !copy_edges_map, app_nil_r, in_app_iff, !in_map_iff. split.
  - intros [[(e & <- & ?)|(e & <- & ?)] Q]; destruct visited; try easy; injection Q; eauto.
  - intros (e & [? <-] & ->). destruct visited; eauto.
Qed.

Lemma move_copy visited c e : source e = place c ->
  move doubled (lift visited c) (copy_edge visited e) = lift (visited || target g (place c)) (move g c e).
Proof. intros <-. unfold move, copy_edge. simpl. now destruct (_ || _). Qed.

Lemma controls_copy who next visited c : controls doubled who next (lift visited c) ->
  controls g who (fun c' => next (lift (visited || target g (place c)) c')) c.
Proof.
  intros [own other].
  assert (O : owner doubled (place (lift visited c)) = owner g (place c)) by now destruct visited.
  rewrite O in *. unfold may, possible in *. change (place (lift visited c)) with (copy visited (place c)) in *.
  destruct (classic (exists e, leaves g (place c) e)) as [[e0 L0]|dead].
  - assert (alive : exists e', leaves doubled (copy visited (place c)) e')
      by (eexists; apply leaves_copy; eauto).
    split; intros whose.
    + destruct (own whose) as (e' & M & good). pose proof (M alive) as L'.
      destruct (proj1 (leaves_copy _ _ _) L') as (e & L & ->). exists e. split; [now red|].
      rewrite move_copy in good by apply L. unfold possible. destruct who; [tauto|]. intros [_ ?]. auto.
    + intros e M. specialize (M (ex_intro _ e0 L0)).
      assert (L' : leaves doubled (copy visited (place c)) (copy_edge visited e)) by (apply leaves_copy; eauto).
      pose proof (other whose _ (fun _ => L')) as good.
      rewrite move_copy in good by apply M. unfold possible. destruct who; [tauto|]. intros [_ ?]. auto.
  - assert (none : forall e', ~ leaves doubled (copy visited (place c)) e')
      by (intros e' (e & ? & _)%leaves_copy; eauto).
    destruct who.
    + exfalso. destruct (classic (owner g (place c) = Player1)) as [(e & _ & [L _] & _)%own|whose].
      * exact (none _ L).
      * apply (none any_edge), (other whose). intros [e []%none].
    + split; intros _; [exists any_edge; split; [red; tauto|]|intros e _]; intros [? _]; exfalso; eauto.
Qed.

Lemma second_survives c : recurrent doubled (is_target doubled) (lift true c) -> survives g c.
Proof.
  intros H. exists (fun c => recurrent doubled (is_target doubled) (lift true c)).
  split; [now apply attracted_now|]. clear. intros c (home & near & closed). split; auto.
  assert (step : controls doubled Player1 (attracted doubled home) (lift true c)).
  { destruct near as [[|n] [?|step]]; try now apply closed.
    eapply controls_weaken; [exact step|]. intros. now exists n. }
  eapply controls_weaken; [apply controls_copy, step|]. intros c' _ ?. apply attracted_now. now exists home.
Qed.

Theorem doubled1 c : recurrent doubled (is_target doubled) (lift false c) ->
  attracted g (fun c => is_target g (place c) /\ survives g c) c.
Proof.
  intros (home & [n near] & closed). revert c near.
  induction n; intros c [[[=] _]%closed|step]; [easy|]. apply controls_copy in step. simpl in step.
  destruct (target g (place c)) eqn:T.
  - apply attracted_now. split; auto. apply recurrent_attracted, attracted_step.
    eapply controls_weaken; [exact step|]. intros c' _ ?. apply attracted_now, second_survives.
    exists home. split; auto. now exists n.
  - apply attracted_step. eapply controls_weaken; [exact step|]. auto.
Qed.

Theorem doubled2 c : doomed doubled (is_target doubled) (lift false c) -> avoids g (perishes g) c.
Proof.
  set (Y c' := forall visited c, c' = lift visited c ->
                 if visited then perishes g c else avoids g (perishes g) c).
  intros D. refine (D Y _ false c eq_refl). clear. intros trap closed.
  assert (second : forall c, trap (lift true c) -> perishes g c).
  { intros c ?. apply doomed_if_allowed. intros ?. apply doomed_step.
    eapply controls_weaken; [apply controls_copy, (closed (lift true c)); auto|].
    intros c' _ [y|[[] _]]; [exact (y true c' eq_refl)|reflexivity]. }
  intros _ H [|] c ->; auto.
  exists (fun c => trap (lift false c) \/ avoids g (perishes g) c). split; auto. clear c H.
  intros c ok [H|(trap' & H & closed')].
  - pose proof (controls_copy _ _ _ _ (closed (lift false c) ok H)) as step. simpl in step.
    unfold is_target at 1. destruct (target g (place c)); [left; apply doomed_step|right; split; [easy|]];
      (eapply controls_weaken; [exact step|]); intros c' _ [y|[_ ?]]; auto.
    + exact (y true c' eq_refl).
    + now apply second.
    + right. exact (y false c' eq_refl).
  - destruct (closed' c ok H) as [?|[? step]]; auto. right. split; auto.
    eapply controls_weaken; [exact step|]. intros. right. now exists trap'.
Qed.

End Doubling.
