(** The checker for every kind of certificate, and the theorem that it is sound. *)

From Energy Require Export Thresholds Layers1 Layers2 Ranks Runs Existence Doubling.

Inductive evidence :=
| Run (segments : list segment)
| Thresholds (claims : list (claim threshold))
| Layers (layers : list (list (claim Z)))
| Regions (step : Z) (claims : list region).

Record certificate := { winner : player; evidence_of : evidence }.

Definition allowed_start (g : game) : bool := in_range g (level (start g)) && (0 <=? budget (start g)).

(** For a game that asks about one upper bound or none, and not for [ReachSurvive]. *)
Definition check_plain (g : game) (k : certificate) : verdict :=
  let ix := index_of (edges g) in
  let q := initial g in
  let misfit := Reject "kind" q in
  match evidence_of k, winner k with
  | Run segments, Player1 =>
      require (allowed_start g) "run-bounds" q ;;
      check_segments g ix q (level (start g), budget (start g)) segments
  | Run _, Player2 => misfit
  | Thresholds claims, who =>
      require (monotone g) "kind" q ;; require (allowed_start g) "game" q ;;
      match who, objective g with
      | Player1, Survive => check_thresholds1 g ix claims
      | Player2, Reach => check_thresholds2 g ix claims
      | _, _ => misfit
      end
  | Layers layers, who =>
      require (monotone g) "kind" q ;; require (allowed_start g) "game" q ;;
      all (fun layer => once layer (Map.empty _)) layers ;;
      match who, objective g with
      | Player1, Reach => check_reach_layers g ix (all_ordered (fun _ => true) layers)
      | Player1, Buchi => check_buchi_layers g ix (all_ordered (fun _ => true) layers)
      | Player2, (Survive | Buchi) => check_layers2 g ix (all_ordered (counts g) layers)
      | _, _ => misfit
      end
  | Regions step claims, who =>
      match upper g, weak g with
      | Some top, None =>
          (if same_player who Player2 && refills g then check_pauses g else Accept) ;;
          check_regions g ix who top step claims
      | _, _ => misfit
      end
  end.

Definition check_bounded (g : game) (k : certificate) : verdict :=
  require ((0 <=? violations g) && match weak g, soft g with Some _, Some _ => false | _, _ => true end)
    "game" (initial g) ;;
  match objective g with ReachSurvive => check_plain (doubled g) k | _ => check_plain g k end.

Definition check (g : game) (k : certificate) : verdict :=
  match soft g, upper g with
  | Some rated, None => check_helpers g ;; check_bounded (with_upper g (enough g rated)) k
  | _, _ => check_bounded g k
  end.

Definition winning (g : game) (who : player) : Prop :=
  match who with
  | Player1 => allowed g (start g) /\ winning1 g (start g)
  | Player2 => allowed g (start g) -> winning2 g (start g)
  end.

Lemma allowed_start_sound (g : game) : allowed_start g = true -> allowed g (start g).
Proof.
  unfold allowed_start, in_range, allowed. intros H.
  repeat split; [| |apply cut_at_most| |apply pay_at_most]; destruct (upper g); unfold at_most; lia.
Qed.

Lemma plain_sound (g : game) k :
  objective g <> ReachSurvive -> 0 <= violations g -> weak g = None \/ soft g = None ->
  check_plain g k = Accept -> winning g (winner k).
Proof.
  intros plain V kind. pose proof (index_of_indexes g) as IX. unfold check_plain, winning.
  generalize dependent (index_of (edges g)). intros ix IX.
  destruct (evidence_of k) as [segments|claims|layers|step claims].
  - destruct (winner k); [|easy]. intros [ok%require_accepts%allowed_start_sound H]%both_accept.
    split; auto. apply segments_sound in H; auto. apply ok.
  - intros [M%require_accepts [ok%require_accepts%allowed_start_sound H]%both_accept]%both_accept.
    unfold winning1, winning2. destruct (winner k), (objective g); try discriminate;
      eauto using thresholds1_sound, thresholds2_sound.
  - intros [M%require_accepts [ok%require_accepts%allowed_start_sound [_ H]%both_accept]%both_accept]%both_accept.
    unfold winning1, winning2. destruct (winner k), (objective g) eqn:O; try discriminate;
      eauto using reach_layers_sound, buchi_layers_sound;
      intros _; refine (layers2_sound g ix IX _ _ _ ok H); unfold counts; now rewrite O.
  - destruct (upper g) as [top|] eqn:U; [|easy]. destruct (weak g) eqn:W; [easy|].
    intros [P H]%both_accept. destruct (winner k); [eapply regions1_sound|eapply regions2_sound]; eauto.
    intros R. now rewrite R in P.
Qed.

Lemma bounded_sound g k : check_bounded g k = Accept -> has_winning_strategy g (winner k).
Proof.
  intros [[V%Z.leb_le K]%require_accepts%andb_true_iff H]%both_accept.
  assert (kind : weak g = None \/ soft g = None) by (destruct (weak g), (soft g); auto; easy).
  assert (W : winning g (winner k)).
  { destruct (objective g) eqn:O; try (apply plain_sound; auto; congruence).
    apply plain_sound in H; try easy. unfold winning, winning1, winning2 in *. rewrite O.
    change (start (doubled g)) with (lift false (start g)) in H. destruct (winner k).
    - destruct H. split; auto using doubled1.
    - intros ok. apply doubled2, H, ok. }
  destruct (winner k); [apply player1_wins|apply player2_wins]; apply W.
Qed.

(** If the checker accepts a certificate, the certificate's player wins the game. *)
Theorem check_sound : forall (g : game) (k : certificate), check g k = Accept -> wins g (winner k).
Proof.
  intros g k. unfold check, wins.
  destruct (soft g) as [rated|] eqn:S; [destruct (upper g)|]; try apply bounded_sound.
  intros [helpers H%bounded_sound]%both_accept. destruct (winner k); eauto.
  intros top. apply (enough_decides g rated); auto.
Qed.
