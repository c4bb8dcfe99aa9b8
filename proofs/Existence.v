(** Bound existence: one upper bound decides whether Player 1 wins for any. *)

From Energy Require Export Rules.

Section Existence.
Variables (g : game) (rated : Z).

Definition gain : Z := fold_left (fun most e => Z.max most (weight e)) (edges g) 0.

(** No play within the budget passes this level. *)
Definition enough : Z :=
  match measure g with
  | Sum => Z.max (credit g) (rated + violations g)
  | _ => Z.max (credit g) rated + violations g * gain
  end.

(** A helper is no violation, so the level must not climb on the way to one. *)
Definition check_helpers : verdict :=
  all (fun e => require (negb (helper g (destination e)) || (weight e <=? 0)) "helper-weight" (source e))
    (edges g).

Hypotheses (SOFT : soft g = Some rated) (HELPERS : check_helpers = Accept).

Lemma gain_is_most : 0 <= gain /\ forall e, In e (edges g) -> weight e <= gain.
Proof.
  unfold gain. generalize (edges g). intros es. induction es as [|a es [? IH]] using rev_ind; [easy|].
  rewrite fold_left_app. simpl. split; [lia|]. intros e [?%IH|[<-|[]]]%in_app_or; lia.
Qed.

Lemma level_limit top h : safe (with_upper g top) h ->
  level_after g h <= match measure g with
                     | Sum => Z.max (credit g) (rated + violations g)
                     | _ => Z.max (credit g) rated + measure_after g h * gain
                     end.
Proof.
  destruct gain_is_most as [G most].
  assert (lowered : forall x, cut g x <= x) by (intros; unfold cut; destruct (weak g); lia).
  induction h as [|e h IH].
  - intros _. pose proof (measure_positive g []). pose proof (lowered (credit g)).
    change (level_after g []) with (cut g (credit g)). destruct (measure g); nia.
  - intros (_ & _ & V & [E _] & before%IH). clear IH.
    change (measure_after g (e :: h) <= violations g) in V. revert V.
    pose proof (most e E). apply (all_accept _ _ HELPERS), require_accepts in E.
    pose proof (measure_positive g h). pose proof (lowered (level_after g h + weight e)).
    cbn [measure_after level_after state_after]. unfold record_arrival. rewrite SOFT.
    set (x := cut g _) in *. assert (0 <= measure_after g h * gain) by nia.
    destruct (helper g _), (measure g), (rated <? x) eqn:?; lia.
Qed.

Lemma safe_under_enough top h : safe (with_upper g top) h -> safe (with_upper g enough) h.
Proof.
  assert (limit : forall h, safe (with_upper g top) h -> level_after g h <= enough).
  { intros h' H. pose proof (level_limit _ _ H). destruct gain_is_most as [? _].
    assert (measure_after g h' <= violations g) by (destruct h'; apply H).
    unfold enough. destruct (measure g); nia. }
  induction h; intros H; pose proof (limit _ H); destruct H as (? & _ & ? & H);
    repeat (split; [assumption|]); [easy|]. destruct H. split; auto.
Qed.

Theorem enough_decides top :
  has_winning_strategy (with_upper g enough) Player2 -> has_winning_strategy (with_upper g top) Player2.
Proof.
  intros (his & L & beats). exists his. split; [exact L|]. intros hers L' W. apply (beats hers L').
  change (outcome (with_upper g top)) with (outcome g) in W.
  change (outcome (with_upper g enough)) with (outcome g).
  pose proof (safe_under_enough top) as S. unfold won in *. simpl in *.
  destruct (objective g); [destruct W as (n & ? & ?); exists n| |destruct W..]; auto.
Qed.

End Existence.
