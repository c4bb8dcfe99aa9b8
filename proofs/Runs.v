(** Runs: one play that Player 1 can force, written as segments that are repeated. *)

From Energy Require Export Rules Repetition.

(** Edges by their numbers, to be taken [times] times, or for ever. *)
Record segment := Segment { segment_edges : list Z; times : option Z }.

Section Runs.
Variables (g : game) (ix : index).

Fixpoint look_up (numbers : list Z) (found : list edge) : option (list edge) :=
  match numbers with
  | [] => Some (rev' found)
  | n :: numbers => match numbered ix n with Some e => look_up numbers (e :: found) | None => None end
  end.

Fixpoint end_of (q : state) (es : list edge) : state :=
  match es with [] => q | e :: es => end_of (destination e) es end.

Fixpoint check_path (q : state) (es : list edge) : verdict :=
  match es with
  | [] => Accept
  | e :: es =>
      require (Pos.eqb (source e) q) "run-path" q ;;
      require (match owner g q, out_of ix q with Player1, _ | _, [_] => true | _, _ => false end)
        "run-forced" q ;;
      check_path (destination e) es
  end.

Fixpoint check_segments (q : state) (s : Z * Z) (segments : list segment) : verdict :=
  match segments with
  | [] => match objective g with
          | Reach => require (target g q) "run-target" q
          | _ => Reject "run-endless" q
          end
  | this :: later =>
      match look_up (segment_edges this) [] with
      | None => Reject "run-path" q
      | Some [] => Reject "run-shape" q
      | Some es =>
          check_path q es ;;
          match times this with
          | Some n =>
              require (1 <=? n) "run-shape" q ;;
              require ((n =? 1) || Pos.eqb (end_of q es) q) "run-cycle" q ;;
              match repeat g es n s with
              | Some s => check_segments (end_of q es) s later
              | None => Reject "run-bounds" q
              end
          | None =>
              require (if later then true else false) "run-shape" q ;;
              require (Pos.eqb (end_of q es) q) "run-cycle" q ;;
              require (sustains g es s) "run-loop" q ;;
              match objective g with
              | Reach => require (target g q) "run-target" q
              | _ => require (existsb (fun e => counts g (source e)) es) "run-lasso" q
              end
          end
      end
  end.

Hypotheses (IX : indexes g ix) (KIND : weak g = None \/ soft g = None).

Lemma look_up_finds numbers es : forall found,
  look_up numbers found = Some es -> incl found (edges g) -> incl es (edges g).
Proof.
  induction numbers as [|n rest IH]; simpl; intros found.
  - intros [= <-] H e. unfold rev'. rewrite <- rev_alt, <- in_rev. apply H.
  - destruct (numbered ix n) eqn:N; [|easy]. intros H ?. apply (IH _ H), incl_cons; auto.
    eapply IX, N.
Qed.

Definition at_ (q : state) (s : Z * Z) := Config q (fst s) (snd s).

Lemma forced_step e es q x b (next : configuration -> Prop) :
  In e (edges g) -> check_path q (e :: es) = Accept -> b <= violations g ->
  levels_hold g (e :: es) x = true -> budget_holds g (e :: es) x b = true ->
  next (move g (Config q x b) e) -> controls g Player1 next (Config q x b).
Proof.
  cbn [check_path levels_hold budget_holds].
  intros E [?%require_accepts [forced%require_accepts _]%both_accept]%both_accept B
    [X _]%andb_true_iff [? _]%andb_true_iff ?.
  assert (L : leaves g q e) by (split; auto; lia).
  assert (possible g (Config q x b) e).
  { split; auto. pose proof (pay_at_most g (destination e) b (cut g (x + weight e)) B).
    unfold allowed, in_range in *. simpl. clear forced.
    repeat split; auto using cut_at_most; destruct (upper g); simpl; lia. }
  split; simpl; intros whose; [exists e; unfold may; auto|].
  intros e' M. replace e' with e; auto. specialize (M (ex_intro _ e L)). apply IX in L, M.
  destruct (owner g q); [easy|]. destruct (out_of ix q) as [|? [|]]; try easy.
  simpl in *. intuition congruence.
Qed.

(** Along one turn she is attracted to what its end is attracted to, and to each position that it leaves. *)
Lemma along (goal : configuration -> Prop) es : forall q x b,
  incl es (edges g) -> check_path q es = Accept -> b <= violations g ->
  levels_hold g es x = true -> budget_holds g es x b = true ->
  attracted g goal (Config (end_of q es) (level_over g es x) (budget_over g es x b)) ->
  attracted g goal (Config q x b) /\ forall e, In e es ->
    attracted g (fun c => place c = source e /\ controls g Player1 (attracted g goal) c) (Config q x b).
Proof.
  induction es as [|e es IH]; intros q x b E P B X H final; [easy|].
  pose proof (fun next => forced_step e es q x b next (E e (or_introl eq_refl)) P B X H) as step.
  cbn [check_path levels_hold budget_holds] in P, X, H. facts.
  apply andb_true_iff in X as [_ X], H as [_ H]. apply incl_cons_inv in E as [_ E].
  destruct (IH _ _ _ E P (pay_at_most g _ _ _ B) X H final) as [next visits].
  split; [apply attracted_step, step, next|]. intros e' [<-|V%visits].
  - apply attracted_now. split; [simpl; lia|apply step, next].
  - apply attracted_step, step, V.
Qed.

Lemma turns_at_most es n s t : turns g es n s t -> snd s <= violations g -> snd t <= violations g.
Proof. induction 1; simpl in *; auto using budget_at_most. Qed.

Lemma around goal es q n s t : incl es (edges g) -> check_path q es = Accept -> end_of q es = q ->
  turns g es n s t -> snd s <= violations g -> attracted g goal (at_ q t) -> attracted g goal (at_ q s).
Proof.
  intros E P C. induction 1 as [|n s x b T IH X H]; auto. intros B final. apply IH; auto.
  apply (along goal es); auto; [apply (turns_at_most _ _ _ _ T B)|now rewrite C].
Qed.

Lemma turn_parts es x b t : turn g es (x, b) = Some t ->
  levels_hold g es x = true /\ budget_holds g es x b = true /\ t = (level_over g es x, budget_over g es x b).
Proof. simpl. destruct (levels_hold _ _ _), (budget_holds _ _ _ _); now intros [= <-]. Qed.

Lemma loop_recurs (marked : state -> Prop) es e q s :
  incl es (edges g) -> check_path q es = Accept -> end_of q es = q -> 0 <= snd s <= violations g ->
  sustains g es s = true -> In e es -> marked (source e) -> recurrent g marked (at_ q s).
Proof.
  intros E P C [B0 B] (steady & first & again)%sustains_sound; auto. intros V ?.
  set (lap c := exists s, c = at_ q s /\ steady s /\ snd s <= violations g).
  set (home c := place c = source e /\ controls g Player1 (attracted g lap) c).
  assert (returns : forall c, lap c -> attracted g home c).
  { intros c ([x b] & -> & (t & (X & H' & ->)%turn_parts & ?)%again & ?).
    apply (along lap es); auto. apply attracted_now. rewrite C.
    exists (level_over g es x, budget_over g es x b). simpl. auto using budget_at_most. }
  exists home. split; [apply returns; red; eauto|]. intros c [-> step]. split; auto.
  eapply controls_weaken; eauto using attracted_through.
Qed.

Lemma winning1_attracted c : objective g <> ReachSurvive -> attracted g (winning1 g) c -> winning1 g c.
Proof.
  unfold winning1. destruct (objective g); try easy; intros _; try apply recurrent_attracted.
  intros H. now apply (attracted_through _ _ _ _ H).
Qed.

Theorem segments_sound segments : objective g <> ReachSurvive -> forall q s, 0 <= snd s <= violations g ->
  check_segments q s segments = Accept -> winning1 g (at_ q s).
Proof.
  intros plain. induction segments as [|this later IH]; intros q s B; cbn [check_segments].
  { unfold winning1. destruct (objective g); intros H; facts. now apply attracted_now. }
  destruct (look_up _ _) as [es|] eqn:E; [|easy]. apply look_up_finds in E; [|easy].
  destruct es as [|e0 rest] eqn:ES; [easy|]. rewrite <- ES in *. clear ES e0 rest.
  intros [P H]%both_accept. destruct (times this) as [n|].
  - apply both_accept in H as [N%require_accepts%Z.leb_le [C%require_accepts H]%both_accept].
    destruct (repeat g es n s) as [t|] eqn:R; [|easy].
    pose proof (repeat_sound g es n s t KIND N (proj1 B) R) as T.
    apply IH in H; [|split; [eapply turns_budget|eapply turns_at_most]; eauto; lia].
    apply winning1_attracted; auto. apply (attracted_now g) in H.
    apply orb_true_iff in C as [->%Z.eqb_eq|C%Pos.eqb_eq].
    + unfold repeat in R. destruct s as [x b], (turn g es (x, b)) eqn:U; [|easy]. injection R as ->.
      apply turn_parts in U as (? & ? & ->). apply (along _ es); auto. apply B.
    + rewrite C in H. eapply around; eauto. apply B.
  - apply both_accept in H as [_ [C%require_accepts%Pos.eqb_eq [S%require_accepts H]%both_accept]%both_accept].
    unfold winning1, counts in *. destruct (objective g); try easy; facts; [now apply attracted_now|..];
      apply existsb_exists in H as (e & ? & ?); now apply (loop_recurs _ es e).
Qed.

End Runs.
