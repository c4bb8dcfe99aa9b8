(** The checker as OCaml, in verified.ml. Every mapping of a type or a function is the standard
    library's: integers become Zarith's, and the names of rules become OCaml's strings. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt ExtrOcamlNativeString.
From Energy Require Import Checker.

Set Warnings "-extraction-opaque-accessed,-extraction-reserved-identifier".
Extraction "verified.ml" check copy.
