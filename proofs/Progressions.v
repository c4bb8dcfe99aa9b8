(** The number and the sum of the positive terms of an arithmetic progression, in closed form. *)

From Coq Require Import ZArith Lia ZifyBool.
Open Scope Z_scope.

Lemma multiple_between d j n : 0 <= j < n -> 0 <= j * d <= (n - 1) * d \/ (n - 1) * d <= j * d <= 0.
Proof. intros. destruct (Z_le_dec 0 d); [left|right]; nia. Qed.

(** Of the [n] terms a, a + d, ..., how many come before the sign changes. *)
Definition turning (a d n : Z) : Z :=
  if 0 <? a then (if d <? 0 then Z.min n ((a - 1) / - d + 1) else n)
  else (if 0 <? d then Z.min n (- a / d + 1) else n).

Lemma turning_splits a d n : 0 <= n -> 0 <= turning a d n <= n /\
  forall j, 0 <= j < n -> (j < turning a d n <-> (0 < a + j * d <-> 0 < a)).
Proof.
  assert (quotient : forall m k j, 0 <= m -> 0 < k -> 0 <= m / k /\ (j <= m / k <-> j * k <= m)).
  { intros m k j ? ?. pose proof (Z.div_mod m k). pose proof (Z.mod_pos_bound m k).
    split; [apply Z.div_pos|]; nia. }
  intros N. unfold turning. destruct (0 <? a) eqn:A; [destruct (d <? 0) eqn:D|destruct (0 <? d) eqn:D].
  - split; [pose proof (quotient (a - 1) (- d) 0)|intros j ?; pose proof (quotient (a - 1) (- d) j)]; lia.
  - split; nia.
  - split; [pose proof (quotient (- a) d 0)|intros j ?; pose proof (quotient (- a) d j)]; lia.
  - split; nia.
Qed.

Section Excess.
(** Whether a positive term costs its size, or 1. *)
Variable summed : bool.

Definition cost (a : Z) : Z := if 0 <? a then (if summed then a else 1) else 0.

(** The cost of [n] terms that all have the sign of the first. *)
Definition uniform (a d n : Z) : Z :=
  if 0 <? a then (if summed then n * a + d * (n * (n - 1) / 2) else n) else 0.

Definition excess (a d n : Z) : Z :=
  let k := turning a d n in uniform a d k + uniform (a + k * d) d (n - k).

Fixpoint total (a d : Z) (n : nat) : Z :=
  match n with O => 0 | S n => total a d n + cost (a + Z.of_nat n * d) end.

Lemma total_app a d n m : total a d (m + n) = total a d n + total (a + Z.of_nat n * d) d m.
Proof.
  induction m as [|m IH]; cbn [total Nat.add]; [lia|]. rewrite IH, <- Z.add_assoc.
  do 3 f_equal. lia.
Qed.

Lemma uniform_total a d n : 0 <= n -> (forall j, 0 <= j < n -> (0 < a + j * d <-> 0 < a)) ->
  uniform a d n = total a d (Z.to_nat n).
Proof.
  intros N. pattern n. apply natlike_ind; auto; clear n N.
  - intros _. unfold uniform. simpl. destruct (0 <? a), summed; cbn; lia.
  - intros n N IH same. rewrite Z2Nat.inj_succ by auto. cbn [total].
    rewrite <- IH, Z2Nat.id by (auto; intros; apply same; lia). specialize (same n). clear IH.
    unfold uniform, cost.
    replace (Z.succ n * (Z.succ n - 1)) with (n * (n - 1) + n * 2) by ring. rewrite Z.div_add by lia.
    destruct (0 <? a) eqn:?, (0 <? a + n * d) eqn:?, summed; lia.
Qed.

Lemma excess_total a d n : 0 <= n -> excess a d n = total a d (Z.to_nat n).
Proof.
  intros N. destruct (turning_splits a d n N) as [K splits]. unfold excess.
  set (k := turning a d n) in *. clearbody k.
  replace (Z.to_nat n) with (Z.to_nat (n - k) + Z.to_nat k)%nat by lia.
  rewrite total_app, Z2Nat.id, !uniform_total; try lia; intros j ?.
  - pose proof (splits k). pose proof (splits (k + j)). lia.
  - apply splits; lia.
Qed.

Lemma excess_none a d : excess a d 0 = 0.
Proof. now rewrite excess_total. Qed.

Lemma excess_next a d n : 0 <= n -> excess a d (n + 1) = excess a d n + cost (a + n * d).
Proof.
  intros. rewrite !excess_total, Z.add_1_r, Z2Nat.inj_succ by lia. cbn [total]. now rewrite Z2Nat.id.
Qed.

Lemma cost_positive a : 0 <= cost a.
Proof. unfold cost. destruct (0 <? a) eqn:?, summed; lia. Qed.

Lemma excess_grows a d j n : 0 <= j <= n -> excess a d j <= excess a d n.
Proof.
  intros. rewrite !excess_total by lia.
  induction (ltac:(lia) : (Z.to_nat j <= Z.to_nat n)%nat) as [|m _ IH]; cbn [total]; [lia|].
  pose proof (cost_positive (a + Z.of_nat m * d)). lia.
Qed.

End Excess.
