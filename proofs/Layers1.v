(** The layers of Player 1, for [Reach] and [Buchi]. *)

From Coq Require Import Classical.
From Energy Require Export Layers.

Section Layers1.
Variables (g : game) (ix : index).

(** The threshold is finite, within the bounds and at most [x]. *)
Definition met (t : threshold) (x : Z) : bool :=
  match t with Some t => in_bounds g t && (t <=? x) | None => false end.

Definition finite (t : threshold) : bool := match t with Some t => in_bounds g t | None => false end.

Definition progress (p : state -> threshold) (table : Map.t entry) (way_out : bool) (k : entry)
    (e : edge) : verdict :=
  let x := claimed_level k + weight e in
  if met (p (destination e)) x then Accept (* it leaves *)
  else match Map.find (destination e) table with
       | None => Reject "layer-progress" (entry_state k)
       | Some next =>
           if (claimed_level next <=? x) && (order next <? order k) then Accept (* it advances *)
           else require (claimed_level next <? x) "layer-progress" (entry_state k) ;; (* it gains *)
                require way_out "layer-proviso" (entry_state k)
       end.

Definition check_layer1 (p : state -> threshold) (layer : list entry) : verdict :=
  let table := by_state entry_state layer in
  let way_out := forallb (fun k => finite (p (entry_state k))) layer in
  all (fun k : entry => require (in_bounds g (claimed_level k)) "level-in-bounds" (entry_state k)) layer ;;
  all (fun k => moves g ix Player1 (entry_state k) (claimed_edge k) (progress p table way_out k)) layer.

Fixpoint check_from1 (at_first : state -> threshold) (table : Map.t threshold)
    (layers : list (list entry)) : verdict :=
  match layers with
  | [] => require (negb (is_below (level (start g)) (proven at_first table (initial g))))
            "layer-start" (initial g)
  | layer :: later =>
      check_layer1 (proven at_first table) layer ;;
      check_from1 at_first (improve at_first less (fun k => Some (claimed_level k)) table layer) later
  end.

Definition check_reach_layers (layers : list (list entry)) : verdict :=
  check_from1 (fun q => if target g q then Some (lower g) else None) (Map.empty _) layers.

(** For [Buchi], a target counts from the least level that any layer claims there. *)
Definition visits (layers : list (list entry)) : Map.t threshold :=
  fold_left (improve (fun _ => None) less
    (fun k => if target g (entry_state k) then Some (claimed_level k) else None)) layers (Map.empty _).

Definition check_buchi_layers (layers : list (list entry)) : verdict :=
  check_from1 (fun _ => None) (visits layers) layers.

Hypotheses (IX : indexes g ix) (M : monotone g = true).

Definition covers1 (k : entry) (c : configuration) : Prop :=
  allowed g c /\ entry_state k = place c /\ claimed_level k <= level c.

Section Goal.
Variable goal : configuration -> Prop.

Definition good1 (q : state) (t : threshold) : Prop :=
  forall c, allowed g c -> place c = q -> is_below (level c) t = false -> attracted g goal c.

Lemma layer1_sound p layer : (forall q, good1 q (p q)) -> check_layer1 p layer = Accept ->
  forall k c, In k layer -> covers1 k c -> controls g Player1 (attracted g goal) c.
Proof.
  unfold check_layer1. intros earlier [bounded closed]%both_accept.
  set (way_out := forallb _ layer) in *.
  destruct (bounded_below order layer) as [first first_least].
  destruct (bounded_below (fun k : entry =>
    claimed_level k - match p (entry_state k) with Some t => t | None => 0 end) layer) as [gap widest].
  (* Until the play leaves, the slack over the claim in force is below [- gap]. *)
  set (rank (k : entry) c :=
         (if way_out then claimed_level k - level c - gap else 0, order k - first, 0)).
  intros k c K C.
  apply (attracted_by_rank g goal (fun r c => exists k, In k layer /\ covers1 k c /\ r = rank k c))
    with (r := rank k c); eauto. clear k c K C.
  intros r c (k & K & (ok & Q & above) & ->).
  pose proof (all_accept _ _ closed k K) as H. simpl in H. rewrite Q in H.
  apply (moves_control _ _ _ _ _ _ _ IX H). clear H. intros e _ H. unfold progress in H.
  destruct (met _ _) eqn:leaving.
  { unfold met in leaving. destruct (p (destination e)) as [t|] eqn:P; [|discriminate].
    destruct (stays_above g t c e M ok) as [? ?]; try lia. split; auto. left.
    apply (earlier (destination e)); auto. rewrite P. unfold is_below. lia. }
  clear leaving. destruct (Map.find _ _) as [next|] eqn:F; facts.
  apply by_state_finds in F as [N Q'].
  pose proof (all_accept _ _ bounded next N) as B. apply require_accepts in B.
  assert (step : claimed_level next <= claimed_level k + weight e /\ order next < order k \/
                 claimed_level next < claimed_level k + weight e /\ way_out = true).
  { destruct (_ && _) eqn:? in H; facts; lia. }
  clear H. destruct (stays_above g _ c e M ok B) as [ok' above']; [lia|]. split; auto.
  destruct (is_below (level (move g c e)) (p (destination e))) eqn:short;
    [right|left; now apply (earlier (destination e))].
  exists (rank next (move g c e)). split; [exists next; repeat (split; auto)|].
  specialize (first_least next N). specialize (widest next N). unfold rank, precedes.
  destruct way_out eqn:W; [|lia].
  pose proof (proj1 (forallb_forall _ _) W next N) as fin. cbv beta in *. rewrite Q' in *.
  destruct (p (destination e)) as [t|]; [|discriminate].
  revert fin short. unfold finite, in_bounds, overfull. simpl. unfold cut. destruct (weak g); lia.
Qed.

Lemma from1_sound at_first layers : forall table,
  (forall q, good1 q (proven at_first table q)) -> check_from1 at_first table layers = Accept ->
  (allowed g (start g) -> attracted g goal (start g)) /\
  forall layer k c, In layer layers -> In k layer -> covers1 k c ->
    controls g Player1 (attracted g goal) c.
Proof.
  induction layers as [|layer later IH]; intros table earlier H; cbn [check_from1] in H.
  - facts. split; [|easy]. intros ok. apply (earlier (initial g)); auto. lia.
  - apply both_accept in H as [this H]. pose proof (layer1_sound _ _ earlier this) as sound.
    apply IH in H as [? rest].
    + split; auto. intros l k c [<-|?]; eauto.
    + apply improve_keeps; auto. intros k K c ? ? above. apply attracted_step, (sound k); auto.
      simpl in above. repeat (split; auto). lia.
Qed.

End Goal.

Theorem reach_layers_sound layers : allowed g (start g) -> check_reach_layers layers = Accept ->
  attracted g (fun c => is_target g (place c)) (start g).
Proof.
  intros ok H. eapply from1_sound in H; [now apply H|].
  intros q c _ <-. unfold proven. rewrite Map.gempty.
  destruct (target g (place c)) eqn:?; [|discriminate]. intros _. now apply attracted_now.
Qed.

Theorem buchi_layers_sound layers : allowed g (start g) -> check_buchi_layers layers = Accept ->
  recurrent g (is_target g) (start g).
Proof.
  intros ok H.
  set (home c := is_target g (place c) /\
                 exists layer k, In layer layers /\ In k layer /\ covers1 k c).
  apply (from1_sound home) in H. 1: destruct H as [first again].
  - exists home. split; auto. intros c (? & layer & k & ? & ? & ?). eauto.
  - unfold visits. apply fold_invariant.
    + intros table layer L IH. apply improve_keeps; auto. intros k K c ? Q above.
      rewrite <- Q in above. destruct (target g (place c)) eqn:?; [|discriminate].
      apply attracted_now. split; auto. exists layer, k. simpl in above. repeat (split; auto). lia.
    + intros q c _ _. unfold proven. now rewrite Map.gempty.
Qed.

End Layers1.
