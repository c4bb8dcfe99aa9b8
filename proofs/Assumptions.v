(** Prints what the theorems assume. The Makefile compares that with assumptions.txt. *)

From Energy Require Import Checker Examples.

Definition everything :=
  (check_sound : forall g k, check g k = Accept -> wins g (winner k), one_winner, all_examples).

Print Assumptions everything.
