(* A game file as a [game] of Spec.v. The states are numbered from 1. *)

open Input

type t = { game : Verified.game; numbers : (string, Z.t) Hashtbl.t }

(* These change the game in ways that the specification does not have. *)
let refused = [ "chance"; "opponent"; "reload"; "resolution" ]

let known =
  [ "version"; "edges"; "states"; "player2"; "helpers"; "initial"; "targets"; "objective"; "credit";
    "lower"; "upper"; "weak"; "soft"; "violations"; "measure"; "unit"; "places" ]

let objectives =
  Verified.[ ("reach", Reach); ("survive", Survive); ("buchi", Buchi); ("reach-survive", ReachSurvive) ]

let measures = Verified.[ ("count", Count); ("consecutive", Consecutive); ("sum", Sum) ]

let in_order (below, low) (above, high) =
  match (low, high) with
  | Some low, Some high when Z.gt low high -> fail "%s: it is below %s" above below
  | _ -> ()

let bounds keys : Verified.bounds =
  let number name = optional keys name integer in
  let lower = Option.value (number "lower") ~default:Z.zero in
  let upper, weak, soft = (number "upper", number "weak", number "soft") in
  let violations = number "violations" in
  let measure = Option.value (optional keys "measure" (choice measures)) ~default:Verified.Count in
  if weak <> None && (upper <> None || soft <> None) then
    fail "weak: a weak bound cannot be combined with upper or soft";
  if soft = None && (violations <> None || measure <> Count) then
    fail "soft: violations and measure need a soft bound";
  if soft <> None && violations = None then fail "violations: a soft bound needs the most violations allowed";
  in_order ("0", Some Z.zero) ("violations", violations);
  List.iter (in_order ("lower", Some lower)) [ ("upper", upper); ("weak", weak); ("soft", soft) ];
  in_order ("soft", soft) ("upper", upper);
  { lower; upper; weak; soft; violations = Option.value violations ~default:Z.zero; measure }

let credit keys (bounds : Verified.bounds) =
  let top_name, top = if bounds.weak = None then ("upper", bounds.upper) else ("weak", bounds.weak) in
  let read place value =
    match (value, top) with
    | `String "full", Some top -> top
    | `String "full", None -> fail "credit: full is the weak or the upper bound, and the game has neither"
    | _ -> integer place value
  in
  let credit = optional keys "credit" read in
  in_order ("lower", Some bounds.lower) ("credit", credit);
  in_order ("credit", credit) (top_name, top);
  Option.value credit ~default:bounds.lower

let read document =
  let keys = members (known @ refused) (key "top level") document in
  List.iter
    (fun name ->
      if List.mem_assoc name keys then
        fail "%s: this program does not read that key; use smtenergy check --verified" name)
    refused;
  ignore (optional keys "version" (version 2));
  (* These two only say how to show the game. *)
  ignore (optional keys "unit" text);
  ignore (optional keys "places" (fun place -> function `Assoc _ -> () | v -> expected "an object" place v));
  let numbers = Hashtbl.create 1024 in
  let declare place value =
    let name = name place value in
    match Hashtbl.find_opt numbers name with
    | Some q -> q
    | None ->
        let q = Z.of_int (Hashtbl.length numbers + 1) in
        Hashtbl.add numbers name q;
        q
  in
  let state place value =
    match Hashtbl.find_opt numbers (name place value) with
    | Some q -> q
    | None -> fail "%s: the game has no state %s" (place ()) (describe value)
  in
  let edge place : Yojson.Safe.t -> Verified.edge = function
    | `List ([ source; destination; weight ] | [ source; destination; weight; (`String _ | `Null) ]) ->
        let source = declare place source in
        { source; destination = declare place destination; weight = integer place weight }
    | _ -> fail "%s: expected [source, target, weight], and at most the name of an action" (place ())
  in
  ignore (optional keys "states" (list declare));
  let edges = required keys "edges" (list edge) in
  let listed name = Option.value (optional keys name (list state)) ~default:[] in
  let among states =
    let marks = Array.make (Hashtbl.length numbers + 1) false in
    List.iter (fun q -> marks.(Z.to_int q) <- true) states;
    fun q -> marks.(Z.to_int q)
  in
  let his, helper, targets = (among (listed "player2"), among (listed "helpers"), listed "targets") in
  let owner q = if his q then Verified.Player2 else Player1 in
  let objective =
    Option.value (optional keys "objective" (choice objectives))
      ~default:(if targets = [] then Verified.Survive else Reach)
  in
  if objective <> Survive && targets = [] then fail "targets: this objective needs at least one target";
  let bounds, initial = (bounds keys, required keys "initial" state) in
  if bounds.soft <> None then begin
    if helper initial then fail "initial: under a soft bound a play cannot start at a helper state";
    if List.exists (fun (e : Verified.edge) -> helper e.destination && Z.sign e.weight <> 0) edges then
      fail "helpers: under a soft bound an edge to a helper has weight 0"
  end;
  let game : Verified.game =
    { arena_of = { edges; owner; helper }; bounds_of = bounds; initial;
      credit = credit keys bounds; target = among targets; objective }
  in
  { game; numbers }
