(** What the layers of the two players share: the order of a layer, and what is proven so far. *)

From Energy Require Export Monotone.

(** A claim with its place in the layer. *)
Record entry := { claim_of :> claim Z; order : Z }.

Definition entry_state (k : entry) : state := claimed_state k.

(** A claim's order is the number of claims on [counted] states, up to and including it. *)
Definition ordered (counted : state -> bool) (claims : list (claim Z)) : list entry :=
  rev' (snd (fold_left (fun '(n, done) k =>
    let n := if counted (claimed_state k) then n + 1 else n in
    (n, {| claim_of := k; order := n |} :: done)) claims (0, []))).

Definition all_ordered (counted : state -> bool) (layers : list (list (claim Z))) :=
  rev' (fold_left (fun done layer => ordered counted layer :: done) layers []).

(** What is proven at each state: what holds [at_first], unless the table has more. *)
Definition proven (at_first : state -> threshold) (table : Map.t threshold) (q : state) :=
  match Map.find q table with Some t => t | None => at_first q end.

(** Adds a layer's claims to the table, where they are [better] than what it has. *)
Definition improve (at_first : state -> threshold) (better : threshold -> threshold -> bool)
    (value : entry -> threshold) (table : Map.t threshold) (layer : list entry) :=
  fold_left (fun table k =>
    if better (value k) (proven at_first table (entry_state k))
    then Map.add (entry_state k) (value k) table else table) layer table.

Lemma improve_keeps (holds : state -> threshold -> Prop) at_first better value table layer :
  (forall q, holds q (proven at_first table q)) ->
  (forall k, In k layer -> holds (entry_state k) (value k)) ->
  forall q, holds q (proven at_first (improve at_first better value table layer) q).
Proof.
  intros before claims q. unfold improve. apply fold_invariant; auto.
  intros m k ? IH. destruct (better _ _); auto. unfold proven in *. rewrite find_add.
  destruct (Pos.eqb_spec q (entry_state k)) as [->|]; auto.
Qed.

Definition less (s t : threshold) : bool := match s with Some x => is_below x t | None => false end.
