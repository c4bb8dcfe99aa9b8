(** Regions, under interval and soft bounds: the rules, and that a covered play stays covered. *)

From Energy Require Export Cells Pauses.

Section Regions.
Variables (g : game) (ix : index) (who : player) (top step : Z) (claims : list region).

Definition is_violation (q : state) (x : Z) : bool :=
  match soft g with Some rated => negb (helper g q) && (rated <? x) | None => false end.

Definition refills : bool :=
  match soft g, measure g with Some _, Consecutive => true | _, _ => false end.

(** The highest level at which an arrival at [q] with budget [b] is allowed. *)
Definition ceiling (q : state) (b : Z) : Z :=
  match soft g, helper g q, measure g with
  | None, _, _ | _, true, _ => top
  | Some rated, _, Sum => Z.min top (rated + b)
  | Some rated, _, _ => if b =? 0 then Z.min top rated else top
  end.

Definition on_grid (x : Z) : bool := (x - credit g) mod step =? 0.

Definition bottom : Z := lower g + (credit g - lower g) mod step.

Definition ends_play (q : state) : bool :=
  match objective g with Reach => target g q | _ => false end.

(** Under [Consecutive], whether Player 2 may stay at this rank by running down the budget. *)
Definition pressing (r : Z) : bool := match objective g with Survive => true | _ => Z.odd r end.

(** The rule on ranks, for a move [e] of [k] whose successor [next] was found for the level [x]. *)
Definition progresses (k : region) (e : edge) (next : region) (x : Z) : bool :=
  (rank next <? rank k) ||
  match who, objective g with
  | Player1, Survive | Player2, Reach => true
  | Player1, Reach => false
  | Player1, _ => target g (region_state k)
  | Player2, _ =>
      let violates := is_violation (destination e) x in
      let idles := negb (counts g (region_state k)) in
      if refills
      then (rank next =? rank k) && (if pressing (rank k) then violates || pauses g e else idles)
      else violates || (rank next =? rank k) && idles
  end.

(** An arrival at [q], at the levels from [lo] to [hi], with budget [b]. *)
Definition check_arrival (table : Map.t (Tree.t cell)) (q : state) (lo hi b : Z)
    (ranked : region -> Z -> bool) : verdict :=
  let meet c first last :=
    let worst := if who then last else first in
    match nearest who (pay g q b worst) (by_budget c) None with
    | None => Reject "region-afford" q
    | Some next => require ((low next <=? first) && (last <=? high next)) "region-disjoint" q ;;
                   require (ranked next worst) "region-rank" q
    end in
  match who with
  | Player1 => require ((lower g <=? lo) && (hi <=? ceiling q b)) "region-bounds" q ;;
               if ends_play q then Accept else cover step q meet (cells_at table q) lo hi
  | Player2 => cover step q meet (cells_at table q) (Z.max lo bottom) (Z.min hi (ceiling q b))
  end.

Definition check_claim (table : Map.t (Tree.t cell)) (k : region) : verdict :=
  let q := region_state k in
  require ((lower g <=? low k) && (low k <=? high k) && (high k <=? top)) "region-range" q ;;
  require (on_grid (low k) && on_grid (high k)) "region-grid" q ;;
  require ((0 <=? region_budget k) && (region_budget k <=? violations g)) "region-budget" q ;;
  require (apart k (cells_at table q)) "region-disjoint" q ;;
  require (if who then true else negb (ends_play q)) "no-target" q.

Definition check_moves (table : Map.t (Tree.t cell)) (k : region) : verdict :=
  moves g ix who (region_state k) (region_edge k) (fun e =>
    require (weight e mod step =? 0) "region-weight" (region_state k) ;;
    check_arrival table (destination e) (low k + weight e) (high k + weight e) (region_budget k)
      (progresses k e)).

Definition check_regions : verdict :=
  require (1 <=? step) "region-step" (initial g) ;;
  let table := arrange who claims in
  all (check_claim table) claims ;;
  check_arrival table (initial g) (credit g) (credit g) (violations g) (fun _ _ => true) ;;
  all (check_moves table) claims.

Hypotheses (IX : indexes g ix) (UPPER : upper g = Some top) (WEAK : weak g = None).
Hypothesis BUDGET : 0 <= violations g.
Hypothesis ACCEPTED : check_regions = Accept.

Definition covers (k : region) (c : configuration) : Prop :=
  In k claims /\ region_state k = place c /\ low k <= level c <= high k /\
  (step | level c - credit g) /\ affords who k (budget c) = true.

(** What an accepted arrival means for the configuration [c] that a play really comes to. *)
Definition arrives (ranked : region -> Z -> bool) (c : configuration) : Prop :=
  match who with
  | Player1 => allowed g c /\
               (ends_play (place c) = true \/ exists next x, covers next c /\ ranked next x = true)
  | Player2 => allowed g c -> exists next x, covers next c /\ x <= level c /\ ranked next x = true
  end.

Lemma accepted_parts : 1 <= step /\
  (forall k, In k claims -> check_claim (arrange who claims) k = Accept) /\
  check_arrival (arrange who claims) (initial g) (credit g) (credit g) (violations g)
    (fun _ _ => true) = Accept /\
  (forall k, In k claims -> check_moves (arrange who claims) k = Accept).
Proof.
  pose proof ACCEPTED as H. unfold check_regions in H. facts.
  repeat split; eauto using all_accept. lia.
Qed.

Lemma ceiling_allows q b x : 0 <= b <= violations g ->
  x <= ceiling q b <-> x <= top /\ 0 <= pay g q b x.
Proof.
  unfold ceiling, pay, record_arrival. destruct (soft g) as [s|], (helper g q), (measure g); try lia;
    destruct (s <? x) eqn:?, (b =? 0) eqn:?; lia.
Qed.

Lemma grid_gap x y : (step | x - credit g) -> (step | y - credit g) -> x < y -> x + step <= y.
Proof.
  intros X Y ?. assert (D : (step | y - credit g - (x - credit g))) by now apply Z.divide_sub_r.
  apply Z.divide_pos_le in D; lia.
Qed.

Lemma on_grid_divides x : x mod step =? 0 = true -> (step | x).
Proof. destruct accepted_parts. intros ?%Z.eqb_eq. apply Z.mod_divide; auto. lia. Qed.

Lemma above_bottom y : (step | y - credit g) -> lower g <= y -> bottom <= y.
Proof.
  intros Y ?. destruct accepted_parts as [? _].
  assert (B : (step | bottom - credit g)).
  { exists (- ((credit g - lower g) / step)). unfold bottom. rewrite Z.mod_eq by lia. ring. }
  pose proof (grid_gap _ _ Y B). pose proof (Z.mod_pos_bound (credit g - lower g) step).
  unfold bottom in *. lia.
Qed.

Lemma arrival_sound q lo hi b ranked y b' :
  check_arrival (arrange who claims) q lo hi b ranked = Accept ->
  lo <= y <= hi -> (step | y - credit g) -> 0 <= b <= violations g -> b' <= violations g ->
  (if who then b <= b' else b' <= b) -> arrives ranked (arrive g q y b').
Proof.
  intros H Y G B B' side.
  assert (found : forall meet lo hi, lo <= y <= hi ->
    cover step q meet (cells_at (arrange who claims) q) lo hi = Accept ->
    exists c first last, cell_of (fun k => In k claims /\ region_state k = q) c /\
                         first <= y <= last /\ meet c first last = Accept).
  { intros meet. apply cover_meets; [|apply arranged]. intros c [[K _] _]. apply grid_gap; auto.
    apply (proj1 (proj2 accepted_parts)) in K. unfold check_claim in K. facts. apply on_grid_divides.
    unfold on_grid in *. lia. }
  pose proof (ceiling_allows q b y B) as C. pose proof (pay_at_most g q b' y B').
  pose proof (above_bottom y G) as floor. clear ACCEPTED.
  unfold check_arrival, arrives, covers, allowed, arrive, cut in *. rewrite UPPER, WEAK. simpl.
  destruct who.
  - apply both_accept in H as [?%require_accepts H].
    pose proof (pay_monotone g q b b' y y). split; [lia|]. destruct (ends_play q); auto. right.
    apply found in H as (c & first & last & [_ E] & ? & H); auto.
    destruct (nearest _ _ _ _) as [next|] eqn:N; facts.
    apply (nearest_finds _ _ _ _ _ E) in N as [[=]|[[? ?] A]].
    pose proof (pay_monotone g q b b' last y). exists next, last. simpl in *. repeat split; auto; lia.
  - intros ok. pose proof (pay_monotone g q b' b y y).
    apply found in H as (c & first & last & [_ E] & ? & H); [|lia].
    destruct (nearest _ _ _ _) as [next|] eqn:N; facts.
    apply (nearest_finds _ _ _ _ _ E) in N as [[=]|[[? ?] A]].
    pose proof (pay_monotone g q b' b y first). exists next, first. simpl in *. repeat split; auto; lia.
Qed.

Lemma start_arrives : arrives (fun _ _ => true) (start g).
Proof.
  eapply arrival_sound; [apply accepted_parts|try lia..].
  - rewrite Z.sub_diag. apply Z.divide_0_r.
  - destruct who; lia.
Qed.

Lemma covered_controls k c (next : configuration -> Prop) : allowed g c -> covers k c ->
  (forall e, leaves g (place c) e -> arrives (progresses k e) (move g c e) ->
     match who with
     | Player1 => allowed g (move g c e) /\ next (move g c e)
     | Player2 => allowed g (move g c e) -> next (move g c e)
     end) ->
  controls g who next c.
Proof.
  intros (_ & _ & _ & ?) (K & Q & ? & G & A) good.
  destruct accepted_parts as (_ & claimed & _ & moved).
  specialize (claimed k K). specialize (moved k K). unfold check_claim, check_moves in *.
  rewrite Q in moved. apply (moves_control _ _ _ _ _ _ _ IX moved). intros e L E.
  apply good; auto. clear moved good.
  apply both_accept in E as [W%require_accepts%on_grid_divides E].
  apply both_accept in claimed as [_ [_ [B%require_accepts _]%both_accept]%both_accept].
  apply (arrival_sound _ _ _ _ _ _ _ E); try lia.
  - replace (level c + weight e - credit g) with (level c - credit g + weight e) by ring.
    now apply Z.divide_add_r.
  - unfold affords in A. destruct who; lia.
Qed.

Lemma claims_no_target k : who = Player2 -> In k claims -> ends_play (region_state k) = false.
Proof.
  intros W K%(proj1 (proj2 accepted_parts)). unfold check_claim in K. rewrite W in K. clear ACCEPTED. facts.
  now apply negb_true_iff.
Qed.

End Regions.
