(** Any number of turns of a cycle in a few passes over its edges, and a cycle taken for ever. *)

From Energy Require Export Budgets.

Section Repetition.
Variables (g : game) (es : list edge).
Implicit Types (x b n : Z).

Definition turn (s : Z * Z) : option (Z * Z) :=
  let (x, b) := s in
  if levels_hold g es x && budget_holds g es x b
  then Some (level_over g es x, budget_over g es x b) else None.

(** Under a weak bound: after a first turn the level is at most [peak], and turn j then begins
    at the lesser of [peak] and [x + j d]. *)
Definition skip_weak (top n : Z) (s : Z * Z) : option (Z * Z) :=
  let (x, b) := s in
  let d := climb es 0 in
  let peak := level_over g es top in
  if (x <=? peak) && levels_hold g es x && levels_hold g es (Z.min (x + (n - 1) * d) peak)
  then Some (Z.min (x + n * d) peak, b) else None.

(** Without one, turn j begins at [x + j d]. Under [Consecutive] the turns must be of one sort. *)
Definition skip_alike n (s : Z * Z) : option (Z * Z) :=
  let (x, b) := s in
  let d := climb es 0 in
  if n =? 0 then Some s
  else if (0 <? n) && levels_hold g es x && levels_hold g es (x + (n - 1) * d) then
    option_map (pair (x + n * d))
      match soft g, measure g with
      | None, _ => Some b
      | Some rated, Consecutive => stretch g rated es d n x b
      | Some rated, _ => let b := spend g rated es d n x b in if 0 <=? b then Some b else None
      end
  else None.

(** The lowest level at which a turn from [x] arrives at a state other than a helper. *)
Definition lowest x : option Z :=
  snd (fold_left (fun '(x, least) e =>
    let x := x + weight e in
    (x, if helper g (destination e) then least
        else Some match least with Some y => Z.min x y | None => x end)) es (x, None)).

(** The turns that are all violations are the first or the last ones, so [n] is split there. *)
Definition skip_unbounded n (s : Z * Z) : option (Z * Z) :=
  let early := match soft g, measure g, lowest (fst s) with
               | Some rated, Consecutive, Some y => turning (y - rated) (climb es 0) n
               | _, _, _ => n
               end in
  match skip_alike early s with Some s => skip_alike (n - early) s | None => None end.

Definition repeat n (s : Z * Z) : option (Z * Z) :=
  match turn s with
  | None => None
  | Some s => if n =? 1 then Some s
              else match weak g with
                   | Some top => skip_weak top (n - 1) s
                   | None => skip_unbounded (n - 1) s
                   end
  end.

Definition sustains (s : Z * Z) : bool :=
  match turn s with
  | None => false
  | Some (x, b) =>
      match turn (x, b), upper g, soft g with
      | None, _, _ => false
      | Some (x', _), None, None => x <=? x'
      | Some (x', b'), _, _ => (x =? x') && (b =? b')
      end
  end.

Lemma turn_sound s t : turn s = Some t -> turns g es 1 s t.
Proof.
  destruct s as [x b]. simpl. destruct (_ && _) eqn:H; intros [= <-].
  apply andb_true_iff in H as [? ?]. apply (one_more g es 0); auto. constructor.
Qed.

Lemma turns_budget n s t : turns g es n s t -> 0 <= snd s -> 0 <= snd t.
Proof.
  induction 1 as [|n s x b _ IH _ H]; auto. intros B%IH. simpl in *. clear IH. revert x b B H.
  induction es as [|e rest IH]; simpl; auto. intros x b _ [? H]%andb_true_iff. apply IH; auto. lia.
Qed.

Lemma skip_weak_sound top n s t : weak g = Some top -> soft g = None -> 1 <= n -> 0 <= snd s ->
  skip_weak top n s = Some t -> turns g es n s t.
Proof.
  intros W S N. destruct s as [x b]. simpl. intros B.
  set (d := climb es 0). set (peak := level_over g es top).
  destruct (_ && _) eqn:H; intros [= <-].
  rewrite !andb_true_iff, Z.leb_le in H. destruct H as [[? first] last].
  assert (peak <= top).
  { pose proof (level_at_most g es top) as P. rewrite W in P. apply P. simpl. lia. }
  apply (turns_by g (fun j => Z.min (x + j * d) peak) (fun _ => b)); auto; [lia|f_equal; lia|].
  intros j J. split; [split|now apply budget_unused].
  - revert first last. apply levels_convex. pose proof (multiple_between d j n J). lia.
  - rewrite (level_cut g es _ top), climb_shift by lia. fold d peak.
    assert (0 <= d \/ j * d <= 0) by (destruct (Z_le_dec 0 d); [now left|right; nia]). lia.
Qed.

Lemma skip_alike_sound n s t : weak g = None -> 0 <= snd s -> skip_alike n s = Some t -> turns g es n s t.
Proof.
  intros W. destruct s as [x b]. simpl. intros B. set (d := climb es 0).
  destruct (Z.eqb_spec n 0) as [->|_]; [intros [= <-]; constructor|].
  destruct (_ && _) eqn:H; [|easy]. rewrite !andb_true_iff, Z.ltb_lt in H. destruct H as [[N first] last].
  destruct (match soft g with Some _ => _ | None => _ end) as [b'|] eqn:E; intros [= <-].
  assert (exists B : Z -> Z, B 0 = b /\ B n = b' /\ forall j, 0 <= j < n ->
    budget_holds g es (x + j * d) (B j) = true /\ budget_over g es (x + j * d) (B j) = B (j + 1))
    as (budget & <- & <- & each).
  { destruct (soft g) as [rated|] eqn:S; [destruct (measure g) eqn:M|].
    2: apply (stretch_sound g rated); auto; lia.
    1,2: destruct (0 <=? _) eqn:? in E; [injection E as <-|easy];
         apply spend_sound; auto; [congruence|lia].
    injection E as <-. exists (fun _ => b). auto using budget_unused. }
  apply (turns_by g (fun j => x + j * d) budget); auto; [lia|f_equal; lia|].
  intros j J. split; auto. clear E each. split.
  - revert first last. apply levels_convex. pose proof (multiple_between d j n J). lia.
  - rewrite level_uncut, climb_shift by auto. fold d. ring.
Qed.

(** The closed forms agree with taking the turns one by one. *)
Theorem repeat_sound n s t : weak g = None \/ soft g = None -> 1 <= n -> 0 <= snd s ->
  repeat n s = Some t -> turns g es n s t.
Proof.
  intros kind N B. unfold repeat. destruct (turn s) as [s1|] eqn:T; [apply turn_sound in T|easy].
  destruct (Z.eqb_spec n 1) as [->|]; [now intros [= <-]|]. intros H.
  replace n with (1 + (n - 1)) by lia. apply (turns_add _ _ _ _ _ _ _ T).
  apply turns_budget in T; auto. destruct (weak g) as [top|] eqn:W.
  - apply (skip_weak_sound top); auto; [intuition congruence|lia].
  - revert H. unfold skip_unbounded.
    generalize (match soft g, measure g, lowest (fst s1) with
                | Some rated, Consecutive, Some y => turning (y - rated) (climb es 0) (n - 1)
                | _, _, _ => n - 1 end).
    intros early. destruct (skip_alike early s1) as [s2|] eqn:E; [|easy]. intros L.
    apply skip_alike_sound in E; auto. apply skip_alike_sound in L; eauto using turns_budget.
    replace (n - 1) with (early + (n - 1 - early)) by lia. eapply turns_add; eauto.
Qed.

Theorem sustains_sound s : 0 <= snd s -> sustains s = true ->
  exists steady : Z * Z -> Prop, steady s /\ forall s, steady s -> exists t, turn s = Some t /\ steady t.
Proof.
  intros B. unfold sustains. destruct (turn s) as [[x b]|] eqn:first; [|easy].
  destruct (turn (x, b)) as [[x' b']|] eqn:second; [|easy]. intros H.
  assert (upper g = None /\ soft g = None /\ x <= x' \/ x' = x /\ b' = b) as [(U & S & ?)|[-> ->]]
    by (destruct (upper g), (soft g); try (right; lia); left; repeat split; lia).
  2: { exists (fun t => t = s \/ t = (x, b)). split; auto. intros t [->| ->]; eauto. }
  exists (fun t => t = s \/ x <= fst t /\ 0 <= snd t). split; auto. intros [y c] [->|[Y C]].
  - exists (x, b). split; auto. right. split; [simpl; lia|]. eauto using turns_budget, turn_sound.
  - simpl in *. destruct (_ && _) eqn:E in second; [|easy]. injection second as <- <-.
    apply andb_true_iff in E as [L _]. rewrite (levels_upward g es U x y Y L).
    destruct (budget_unused g es S y c C) as [-> ->]. eexists. split; [reflexivity|]. right.
    pose proof (level_monotone g es x y Y). simpl. lia.
Qed.

End Repetition.
