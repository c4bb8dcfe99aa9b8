(** Thresholds, for the player who need only keep things as they are. *)

From Energy Require Export Monotone.

Section Thresholds.
Variables (g : game) (ix : index) (claims : list (claim threshold)).

Definition threshold_at (table : Map.t (claim threshold)) (nothing : threshold) (q : state) :=
  match Map.find q table with Some k => claimed_level k | None => nothing end.

Definition check_thresholds1 : verdict :=
  let claimed := threshold_at (by_state claimed_state claims) None in
  once claims (Map.empty _) ;;
  all (fun k => require (match claimed_level k with Some x => in_bounds g x | None => false end)
                  "level-in-bounds" (claimed_state k)) claims ;;
  all (fun k => moves g ix Player1 (claimed_state k) (claimed_edge k) (fun e =>
         require (match claimed_level k, claimed (destination e) with
                  | Some x, Some x' => x' <=? x + weight e
                  | _, _ => false
                  end) "threshold-move" (claimed_state k))) claims ;;
  require (negb (is_below (level (start g)) (claimed (initial g)))) "threshold-start" (initial g).

Definition check_thresholds2 : verdict :=
  let claimed := threshold_at (by_state claimed_state claims) (Some (lower g)) in
  once claims (Map.empty _) ;;
  all (fun k => require (negb (target g (claimed_state k))) "no-target" (claimed_state k)) claims ;;
  all (fun k => moves g ix Player2 (claimed_state k) (claimed_edge k) (fun e =>
         require (stays_below g (claimed_level k) (weight e) (normal g (claimed (destination e))))
           "threshold-move" (claimed_state k))) claims ;;
  require (is_below (level (start g)) (claimed (initial g))) "threshold-start" (initial g).

Hypothesis IX : indexes g ix.

Theorem thresholds1_sound :
  monotone g = true -> allowed g (start g) -> check_thresholds1 = Accept -> survives g (start g).
Proof.
  unfold check_thresholds1. intros M A H.
  apply both_accept in H as [_ [bounded [closed first]%both_accept]%both_accept]. facts.
  set (table := by_state claimed_state claims) in *.
  exists (fun c => allowed g c /\ is_below (level c) (threshold_at table None (place c)) = false).
  split; [apply attracted_now; split; auto; now apply negb_true_iff|].
  intros c [ok above]. split; auto. unfold threshold_at in above.
  destruct (Map.find (place c) table) as [k|] eqn:F; [|discriminate].
  apply by_state_finds in F as [K Q]. apply (all_accept _ _ closed) in K. rewrite Q in K.
  apply (moves_control _ _ _ _ _ _ _ IX K). intros e _ E. facts.
  destruct (claimed_level k) as [x|]; [|discriminate].
  destruct (threshold_at table None (destination e)) as [x'|] eqn:T; [|discriminate].
  assert (B : in_bounds g x' = true).
  { unfold threshold_at in T. destruct (Map.find (destination e) table) eqn:F; [|discriminate].
    apply by_state_finds in F as [K'%(all_accept _ _ bounded) _]. facts. now rewrite T in K'. }
  simpl in above. destruct (stays_above g x' c e M ok B) as [? ?]; [lia|].
  split; auto. apply attracted_now. split; auto.
  change (place (move g c e)) with (destination e). rewrite T. unfold is_below. lia.
Qed.

Theorem thresholds2_sound : check_thresholds2 = Accept -> avoids g (fun _ => False) (start g).
Proof.
  unfold check_thresholds2. intros H.
  apply both_accept in H as [_ [untargeted [closed first]%both_accept]%both_accept]. facts.
  set (table := by_state claimed_state claims) in *.
  exists (fun c => is_below (level c) (threshold_at table (Some (lower g)) (place c)) = true).
  split; auto. intros c ok below. right. unfold threshold_at in below.
  destruct (Map.find (place c) table) as [k|] eqn:F; [|destruct ok; simpl in below; lia].
  apply by_state_finds in F as [K Q]. split.
  - apply (all_accept _ _ untargeted) in K. facts. unfold is_target. rewrite <- Q. lia.
  - apply (all_accept _ _ closed) in K. rewrite Q in K.
    apply (moves_control _ _ _ _ _ _ _ IX K). intros e _ E ok'. facts.
    rewrite <- (normal_below g) by auto. eapply stays_below_sound; eauto.
Qed.

End Thresholds.
