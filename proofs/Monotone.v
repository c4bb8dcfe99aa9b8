(** What thresholds and layers share: levels under lower and weak bounds, and tables of them. *)

From Energy Require Export Rules.

(** A level that may be infinite, written [None]. *)
Notation threshold := (option Z).

Record claim (A : Type) := Claim { claimed_state : state; claimed_level : A; claimed_edge : option Z }.
Arguments Claim {A}.
Arguments claimed_state {A}.
Arguments claimed_level {A}.
Arguments claimed_edge {A}.

Definition is_below (x : Z) (t : threshold) : bool :=
  match t with Some t => x <? t | None => true end.

Fixpoint once {A} (claims : list (claim A)) (seen : Map.t unit) : verdict :=
  match claims with
  | [] => Accept
  | k :: rest => let q := claimed_state k in
                 require (negb (Map.mem q seen)) "once" q ;; once rest (Map.add q tt seen)
  end.

Section Monotone.
Variable g : game.

Definition monotone : bool := match upper g, soft g with None, None => true | _, _ => false end.

Definition overfull (x : Z) : bool := match weak g with Some top => top <? x | None => false end.

Definition in_bounds (x : Z) : bool := (lower g <=? x) && negb (overfull x).

(** For Player 2, a level above the weak bound stands for infinity. *)
Definition normal (t : threshold) : threshold :=
  match t with Some x => if overfull x then None else t | None => None end.

(** A move of weight [w] from any level below [t] ends below [t']. *)
Definition stays_below (t : threshold) (w : Z) (t' : threshold) : bool :=
  match t', normal t, weak g with
  | None, _, _ => true
  | Some t', Some t, _ => t + w <=? t'
  | Some t', None, Some top => top + 1 + w <=? t'
  | Some _, None, None => false
  end.

Lemma normal_below t c : allowed g c -> is_below (level c) (normal t) = is_below (level c) t.
Proof.
  intros (_ & _ & H & _). destruct t as [t|]; auto. unfold normal, overfull.
  destruct (weak g) as [top|]; auto. destruct (top <? t) eqn:?; simpl in *; lia.
Qed.

Lemma stays_below_sound t t' c e : allowed g c -> is_below (level c) t = true ->
  stays_below t (weight e) t' = true -> is_below (level (move g c e)) t' = true.
Proof.
  intros A. rewrite <- (normal_below t c A). destruct A as (_ & _ & H & _).
  unfold stays_below. simpl. unfold cut. destruct t', (normal t), (weak g); simpl in *; lia.
Qed.

(** A move that is sure to end at [x] or above, for an [x] within the bounds, is allowed. *)
Lemma stays_above x c e : monotone = true -> allowed g c -> in_bounds x = true ->
  x <= level c + weight e -> allowed g (move g c e) /\ x <= level (move g c e).
Proof.
  unfold monotone, allowed, in_bounds, overfull. simpl. unfold pay, record_arrival, cut.
  destruct (upper g), (soft g); try discriminate. destruct (weak g); simpl; lia.
Qed.

End Monotone.
