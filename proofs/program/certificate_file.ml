(* A certificate file as a [certificate] of Checker.v.

   The theorem holds for every certificate, so a fault here cannot make a wrong verdict. *)

open Input

exception Unknown_state of string

(* The names that a certificate may use. Under reach-survive they are those of the derived game. *)
let states ({ game; numbers } : Game_file.t) =
  if game.objective <> ReachSurvive then numbers
  else begin
    let derived = Hashtbl.create (2 * Hashtbl.length numbers) in
    let add name q =
      let name = String.concat "@@" (String.split_on_char '@' name) in
      Hashtbl.add derived name (Verified.copy false q);
      Hashtbl.add derived (name ^ "@after") (Verified.copy true q)
    in
    Hashtbl.iter add numbers;
    derived
  end

let bodies =
  [ ("run", [ "segments" ]); ("thresholds", [ "claims" ]); ("layers", [ "layers" ]);
    ("regions", [ "step"; "claims" ]) ]

let head = [ "version"; "winner"; "kind" ]

let player place : json -> _ = function
  | `Intlit "1" -> Verified.Player1
  | `Intlit "2" -> Player2
  | value -> expected "1 or 2" place value

let segment place value : Verified.segment =
  let keys = members (among [ "edges"; "repeat" ]) place value in
  try { segment_edges = required keys "edges" (list integer); times = required keys "repeat" (nullable integer) }
  with Error text -> fail "%s: %s" (place ()) text

(* Returns the kind and the certificate. An unknown state is reported once the file is known to be well formed. *)
let read states document =
  let top = key "top level" in
  let keys = members (among (head @ List.concat_map snd bodies)) top document in
  required keys "version" (version 1);
  let winner = required keys "winner" player in
  let keys = members (among (head @ required keys "kind" (choice bodies))) top document in
  let kind, stranger = (required keys "kind" text, ref None) in
  let state place value =
    let name = name place value in
    match Hashtbl.find_opt states name with
    | Some q -> q
    | None ->
        if !stranger = None then stranger := Some name;
        Z.one
  in
  let claim level place : json -> _ Verified.claim = function
    | `List [ q; x; edge ] ->
        { claimed_state = state place q; claimed_level = level place x;
          claimed_edge = nullable integer place edge }
    | _ -> fail "%s: expected [state, level, edge]" (place ())
  in
  let region place : json -> Verified.region = function
    | `List [ q; low; high; budget; edge; rank ] ->
        { region_state = state place q; low = integer place low; high = integer place high;
          region_budget = integer place budget; region_edge = nullable integer place edge;
          rank = integer place rank }
    | _ -> fail "%s: expected [state, low, high, budget, edge, rank]" (place ())
  in
  let evidence_of : Verified.evidence =
    match kind with
    | "run" -> Run (required keys "segments" (list segment))
    | "thresholds" -> Thresholds (required keys "claims" (list (claim (nullable integer))))
    | "layers" -> Layers (required keys "layers" (list (list (claim integer))))
    | _ -> Regions (required keys "step" integer, required keys "claims" (list region))
  in
  Option.iter (fun name -> raise (Unknown_state name)) !stranger;
  (kind, Verified.{ winner; evidence_of })
