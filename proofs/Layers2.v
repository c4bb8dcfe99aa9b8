(** The layers of Player 2, for [Survive] and [Buchi].

    Claims are ordered by counting those on targets. So a claim comes before the fence of another
    if its order is lower, or is the same and the other is on no target. *)

From Energy Require Export Layers.

Section Layers2.
Variables (g : game) (ix : index).

Definition drains (k next : entry) (e : edge) : bool :=
  let t := claimed_level k + weight e in
  (t <? claimed_level next) ||
  (t =? claimed_level next) &&
  ((order next <? order k) || (order next =? order k) && negb (counts g (entry_state k))).

(** With [endless], the claims of the layer count as infinite, and no move may fall.
    A layer is [calm] if it claims no target. *)
Definition drain (p : state -> threshold) (table : Map.t entry) (calm endless : bool) (k : entry)
    (e : edge) : verdict :=
  require
    (match p (destination e) with
     | None => true (* it is lost *)
     | t => negb endless && stays_below g (Some (claimed_level k)) (weight e) t (* it falls *)
     end ||
     match Map.find (destination e) table with
     | Some next => drains k next e || calm && (endless || overfull g (claimed_level next))
     | None => false
     end) "layer-drain" (entry_state k).

Definition check_layer2 (p : state -> threshold) (layer : list entry) : bool -> verdict :=
  let table := by_state entry_state layer in
  let calm := forallb (fun k => negb (counts g (entry_state k))) layer in
  fun endless => all (fun k =>
    moves g ix Player2 (entry_state k) (claimed_edge k) (drain p table calm endless k)) layer.

Definition at_first2 (q : state) : threshold :=
  match out_of ix q with [] => None | _ => Some (lower g) end.

Definition value2 (endless : bool) (k : entry) : threshold :=
  if endless then None else normal g (Some (claimed_level k)).

Fixpoint check_from2 (table : Map.t threshold) (layers : list (list entry)) : verdict :=
  match layers with
  | [] => require (is_below (level (start g)) (proven at_first2 table (initial g)))
            "layer-start" (initial g)
  | layer :: later =>
      let check := check_layer2 (proven at_first2 table) layer in
      let endless := accepted (check true) in
      (if endless then Accept else check false) ;;
      check_from2 (improve at_first2 (fun s t => less t s) (value2 endless) table layer) later
  end.

Definition check_layers2 := check_from2 (Map.empty _).

Hypothesis IX : indexes g ix.
Variable marked : state -> Prop.
Hypothesis counted : forall q, marked q -> counts g q = true.

Definition good2 (q : state) (t : threshold) : Prop :=
  forall c, allowed g c -> place c = q -> is_below (level c) t = true -> doomed g marked c.

Lemma layer2_sound p layer endless : (forall q, good2 q (p q)) ->
  check_layer2 p layer endless = Accept ->
  forall k, In k layer -> good2 (entry_state k) (value2 endless k).
Proof.
  unfold check_layer2. intros earlier closed. set (calm := forallb _ layer) in *.
  destruct (bounded_below order layer) as [first first_least].
  destruct (bounded_below (fun k : entry => lower g - claimed_level k) layer) as [floor lowest].
  set (rank (k : entry) c :=
         if calm then (0, 0, 0) else (level c - claimed_level k - floor, order k - first, 0)).
  set (covers (k : entry) c :=
         entry_state k = place c /\ (endless = true \/ level c < claimed_level k)).
  intros k K c ok Q below.
  apply (doomed_by_rank g precedes marked (fun r c => exists k, In k layer /\ covers k c /\ r = rank k c)
           precedes_founded) with (r := rank k c).
  2: { exists k. repeat (split; auto). unfold value2 in below. destruct endless; auto.
       rewrite normal_below in below by auto. simpl in below. lia. }
  clear k K c ok Q below. intros r c ok (k & K & (Q & below) & ->).
  pose proof (all_accept _ _ closed k K) as H. simpl in H. rewrite Q in H.
  apply (moves_control _ _ _ _ _ _ _ IX H). clear H. intros e _ H ok'.
  apply require_accepts, orb_true_iff in H as [H|H].
  { left. apply (earlier (destination e)); auto. destruct (p (destination e)); auto.
    apply (stays_below_sound g (Some (claimed_level k))); auto; unfold is_below; lia. }
  right. destruct (Map.find _ _) as [next|] eqn:F; [|discriminate].
  apply by_state_finds in F as [N Q']. specialize (first_least next N). specialize (lowest next N).
  assert (X : level (move g c e) <= level c + weight e /\ lower g <= level (move g c e) /\
              (overfull g (claimed_level next) = true -> level (move g c e) < claimed_level next)).
  { destruct ok' as [? _]. unfold overfull. simpl in *. unfold cut in *. destruct (weak g); lia. }
  unfold drains in H. exists (rank next (move g c e)). split.
  { exists next. repeat (split; auto). lia. }
  specialize (counted (place c)). unfold rank. destruct calm eqn:C.
  { right. split; auto. apply (proj1 (forallb_forall _ _) C) in K. rewrite Q in K.
    intros ?%counted. lia. }
  rewrite Q in H. unfold precedes. cbv beta in lowest.
  destruct (Z.eq_dec (level (move g c e) - claimed_level next) (level c - claimed_level k));
    [destruct (Z.eq_dec (order next) (order k))|]; [right|left; lia..].
  split; [do 2 f_equal; lia|]. intros ?%counted. lia.
Qed.

Theorem layers2_sound layers :
  allowed g (start g) -> check_layers2 layers = Accept -> doomed g marked (start g).
Proof.
  intros ok. unfold check_layers2.
  assert (earlier : forall q, good2 q (proven at_first2 (Map.empty _) q)).
  { intros q c [? _] <-. unfold proven, at_first2. rewrite Map.gempty.
    destruct (out_of ix (place c)) eqn:?; simpl; [|lia].
    intros _. eapply doomed_step, dead_end_controls; eauto. }
  revert earlier. generalize (Map.empty threshold).
  induction layers as [|layer later IH]; intros table earlier H; cbn [check_from2] in H.
  - facts. now apply (earlier (initial g)).
  - apply both_accept in H as [this H]. revert H. apply IH, improve_keeps; auto.
    apply (layer2_sound _ _ _ earlier).
    destruct (check_layer2 _ layer true) eqn:?; simpl in *; auto.
Qed.

End Layers2.
