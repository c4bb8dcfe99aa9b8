(** One turn of a list of edges, what it means to take many, and how a turn depends on its start. *)

From Energy Require Export Configurations.

Section Turns.
Variable g : game.
Implicit Types (es : list edge) (x b : Z).

Definition in_range x : bool :=
  (lower g <=? x) && match upper g with Some top => x <=? top | None => true end.

Fixpoint level_over es x : Z :=
  match es with [] => x | e :: es => level_over es (cut g (x + weight e)) end.

Fixpoint levels_hold es x : bool :=
  match es with
  | [] => true
  | e :: es => let x := cut g (x + weight e) in in_range x && levels_hold es x
  end.

Fixpoint budget_over es x b : Z :=
  match es with
  | [] => b
  | e :: es => let x := cut g (x + weight e) in budget_over es x (pay g (destination e) b x)
  end.

Fixpoint budget_holds es x b : bool :=
  match es with
  | [] => true
  | e :: es => let x := cut g (x + weight e) in
               let b := pay g (destination e) b x in (0 <=? b) && budget_holds es x b
  end.

(** [turns es n before after]: n turns keep the bounds, and lead from one level and budget to another. *)
Inductive turns es : Z -> Z * Z -> Z * Z -> Prop :=
| no_turn s : turns es 0 s s
| one_more n s x b : turns es n s (x, b) -> levels_hold es x = true -> budget_holds es x b = true ->
    turns es (n + 1) s (level_over es x, budget_over es x b).

Lemma turns_add es n m s t u : turns es n s t -> turns es m t u -> turns es (n + m) s u.
Proof.
  intros first. induction 1; [now rewrite Z.add_0_r|]. rewrite Z.add_assoc. constructor; auto.
Qed.

(** It is enough to give the level and the budget at the beginning of each turn. *)
Lemma turns_by (X B : Z -> Z) es n s t : 0 <= n -> s = (X 0, B 0) -> t = (X n, B n) ->
  (forall j, 0 <= j < n ->
     (levels_hold es (X j) = true /\ level_over es (X j) = X (j + 1)) /\
     (budget_holds es (X j) (B j) = true /\ budget_over es (X j) (B j) = B (j + 1))) ->
  turns es n s t.
Proof.
  intros N -> ->. pattern n. apply natlike_ind; auto; [constructor|].
  intros j ? IH each. destruct (each j) as [[? L] [? R]]; [lia|].
  rewrite <- Z.add_1_r, <- L, <- R. constructor; auto. apply IH. intros. apply each. lia.
Qed.

Lemma cut_monotone x y : x <= y -> cut g x <= cut g y.
Proof. unfold cut. destruct (weak g); lia. Qed.

Lemma level_monotone es : forall x y, x <= y -> level_over es x <= level_over es y.
Proof. induction es; simpl; auto. intros. apply IHes, cut_monotone. lia. Qed.

(** A turn that keeps the bounds from two levels keeps them from each level in between. *)
Lemma levels_convex es : forall x y z, x <= y <= z \/ z <= y <= x ->
  levels_hold es x = true -> levels_hold es z = true -> levels_hold es y = true.
Proof.
  induction es as [|e es IH]; simpl; auto. intros x y z ? [X ?]%andb_true_iff [Z ?]%andb_true_iff.
  assert (B : cut g (x + weight e) <= cut g (y + weight e) <= cut g (z + weight e) \/
              cut g (z + weight e) <= cut g (y + weight e) <= cut g (x + weight e))
    by (unfold cut; destruct (weak g); lia).
  rewrite (IH _ _ _ B) by auto. revert X Z B. clear. unfold in_range. destruct (upper g); lia.
Qed.

Lemma levels_upward es : upper g = None -> forall x y, x <= y ->
  levels_hold es x = true -> levels_hold es y = true.
Proof.
  intros U. induction es as [|e es IH]; simpl; auto. intros x y ? [X ?]%andb_true_iff.
  assert (B : cut g (x + weight e) <= cut g (y + weight e)) by (apply cut_monotone; lia).
  rewrite (IH _ _ B) by auto. unfold in_range in *. rewrite U in *. lia.
Qed.

Lemma budget_at_most es : forall x b, b <= violations g -> budget_over es x b <= violations g.
Proof. induction es; simpl; auto using pay_at_most. Qed.

Lemma budget_monotone es : forall x x' b b', x' <= x -> b <= b' <= violations g ->
  budget_over es x b <= budget_over es x' b' /\
  (budget_holds es x b = true -> budget_holds es x' b' = true).
Proof.
  induction es as [|e es IH]; simpl; [lia|]. intros x x' b b' ? B.
  assert (X : cut g (x' + weight e) <= cut g (x + weight e)) by (apply cut_monotone; lia).
  pose proof (pay_monotone g (destination e) _ _ _ _ B X) as P.
  destruct (IH _ _ _ _ X (conj P (pay_at_most g _ _ _ (proj2 B)))). lia.
Qed.

Lemma budget_unused es : soft g = None -> forall x b, 0 <= b ->
  budget_holds es x b = true /\ budget_over es x b = b.
Proof.
  intros S. induction es as [|e es IH]; simpl; auto. intros x b ?.
  replace (pay _ _ _ _) with b by (unfold pay, record_arrival; rewrite S; lia).
  destruct (IH (cut g (x + weight e)) b); lia.
Qed.

(** The sum of the weights, added to [x]. *)
Fixpoint climb es x : Z := match es with [] => x | e :: es => climb es (x + weight e) end.

Lemma climb_shift es : forall x, climb es x = x + climb es 0.
Proof.
  induction es as [|e es IH]; simpl; [lia|]. intros. rewrite IH, (IH (weight e)). lia.
Qed.

Lemma level_uncut es : weak g = None -> forall x, level_over es x = climb es x.
Proof. intros W. induction es; simpl; auto. unfold cut. now rewrite W. Qed.

(** From a lower level, a turn either is never cut, or ends where it does from the higher one. *)
Lemma level_cut es : forall x y, x <= y -> level_over es x = Z.min (climb es x) (level_over es y).
Proof.
  induction es as [|e es IH]; simpl; [lia|]. intros x y ?.
  rewrite (IH (cut g (x + weight e)) (cut g (y + weight e))) by (apply cut_monotone; lia).
  pose proof (IH _ _ (Z.le_refl (cut g (y + weight e)))) as E. revert E.
  rewrite (climb_shift es (cut g (x + _))), (climb_shift es (cut g (y + _))), (climb_shift es (x + _)).
  generalize (level_over es (cut g (y + weight e))). unfold cut. destruct (weak g); lia.
Qed.

Lemma level_at_most es : forall x, at_most x (weak g) -> at_most (level_over es x) (weak g).
Proof. induction es; simpl; auto using cut_at_most. Qed.

End Turns.
