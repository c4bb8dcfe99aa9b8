(** No play goes from helper to helper for ever. The checker does not assume this of the arena:
    it computes a depth for each state, and checks that every pause lowers it. *)

From Energy Require Export Rules.

Section Pauses.
Variable g : game.

(** An edge pauses if it arrives at a helper from another state. *)
Definition pauses (e : edge) : bool :=
  helper g (destination e) && negb (Pos.eqb (source e) (destination e)).

Definition depth_in (table : Map.t Z) (q : state) : Z :=
  match Map.find q table with Some d => d | None => 0 end.

Definition descends (table : Map.t Z) (e : edge) : bool :=
  (0 <=? depth_in table (destination e)) &&
  (depth_in table (destination e) <? depth_in table (source e)).

Definition deepen (table : Map.t Z) (e : edge) : Map.t Z :=
  if descends table e then table
  else Map.add (source e) (depth_in table (destination e) + 1) table.

(** Each round settles one more step of every chain, and no chain is longer than [rounds]. *)
Fixpoint settle (paused rounds : list edge) (table : Map.t Z) : Map.t Z :=
  match rounds with
  | [] => table
  | _ :: rounds => if forallb (descends table) paused then table
                   else settle paused rounds (fold_left deepen paused table)
  end.

Definition check_pauses : verdict :=
  let paused := fold_left (fun l e => if pauses e then e :: l else l) (edges g) [] in
  let table := settle paused paused (Map.empty _) in
  all (fun e => require (negb (pauses e) || descends table e) "helper-cycle" (source e)) (edges g).

Lemma pauses_end : check_pauses = Accept -> exists depth : state -> Z,
  forall q e, leaves g q e -> pauses e = true -> 0 <= depth (destination e) < depth q.
Proof.
  unfold check_pauses. set (table := settle _ _ _). intros H. exists (depth_in table).
  intros q e [E%(all_accept _ _ H) <-] ?. facts. unfold descends in E. lia.
Qed.

End Pauses.
