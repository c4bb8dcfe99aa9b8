(* A game file as a [game] of Spec.v. The states are numbered from 1. *)

open Input

type t = { game : Verified.game; numbers : (string, Z.t) Hashtbl.t }

(* The number of a name. A new name gets the next one. *)
let number numbers name =
  match Hashtbl.find_opt numbers name with
  | Some q -> q
  | None ->
      let q = Z.of_int (Hashtbl.length numbers + 1) in
      Hashtbl.add numbers name q;
      q

let names_of numbers =
  let names = Array.make (Hashtbl.length numbers + 1) "" in
  Hashtbl.iter (fun name q -> names.(Z.to_int q) <- name) numbers;
  names

(* The specification has no chance. *)
let refused = [ "chance"; "opponent" ]

let known =
  [ "version"; "edges"; "states"; "player2"; "helpers"; "initial"; "targets"; "objective"; "credit";
    "lower"; "upper"; "weak"; "soft"; "violations"; "measure"; "reload"; "resolution"; "unit"; "places" ]

let objectives =
  Verified.[ ("reach", Reach); ("survive", Survive); ("buchi", Buchi); ("reach-survive", ReachSurvive) ]

let measures = Verified.[ ("count", Count); ("consecutive", Consecutive); ("sum", Sum) ]

let in_order (below, low) (above, high) =
  match (low, high) with
  | Some low, Some high when Z.gt low high -> fail "%s: it is below %s" above below
  | _ -> ()

(* An amount of energy, as a whole number of steps of the resolution. *)
let steps resolution place value =
  let count = Q.div (decimal place value) resolution in
  if Z.equal count.den Z.one then count.num
  else expected (if Q.equal resolution Q.one then "an integer" else "a multiple of the resolution") place value

let bounds keys energy : Verified.bounds =
  let number name = optional keys name energy in
  let lower = Option.value (number "lower") ~default:Z.zero in
  let upper, weak, soft = (number "upper", number "weak", number "soft") in
  let measure = Option.value (optional keys "measure" (choice measures)) ~default:Verified.Count in
  let violations = optional keys "violations" (if measure = Sum then energy else steps Q.one) in
  if weak <> None && (upper <> None || soft <> None) then
    fail "weak: a weak bound cannot be combined with upper or soft";
  if soft = None && (violations <> None || measure <> Count) then
    fail "soft: violations and measure need a soft bound";
  if soft <> None && violations = None then fail "violations: a soft bound needs the most violations allowed";
  in_order ("0", Some Z.zero) ("violations", violations);
  List.iter (in_order ("lower", Some lower)) [ ("upper", upper); ("weak", weak); ("soft", soft) ];
  in_order ("soft", soft) ("upper", upper);
  { lower; upper; weak; soft; violations = Option.value violations ~default:Z.zero; measure }

let credit keys energy (bounds : Verified.bounds) =
  let top_name, top = if bounds.weak = None then ("upper", bounds.upper) else ("weak", bounds.weak) in
  let read place value =
    match (value, top) with
    | `Stringlit {|"full"|}, Some top -> top
    | `Stringlit {|"full"|}, None -> fail "credit: full is the weak or the upper bound, and the game has neither"
    | _ -> energy place value
  in
  let credit = optional keys "credit" read in
  in_order ("lower", Some bounds.lower) ("credit", credit);
  in_order ("credit", credit) (top_name, top);
  Option.value credit ~default:bounds.lower

(* These two only say how to show the game, so they are checked and then left aside. *)
let unit place value =
  let name = text place value in
  let characters = String.fold_left (fun n c -> if Char.code c land 0xc0 = 0x80 then n else n + 1) 0 name in
  let blanks =
    String.split_on_char ','
      "\t,\n,\x0b,\x0c,\r,\x1c,\x1d,\x1e,\x1f, ,\u{85},\u{a0},\u{1680},\u{2028},\u{2029},\u{202f},\u{205f},\u{3000}"
    @ List.init 11 (fun i -> Printf.sprintf "\xe2\x80%c" (Char.chr (0x80 + i)))
  in
  let rec blank_from i =
    let rest = String.sub name i (String.length name - i) in
    rest = "" || List.exists (fun prefix -> String.starts_with ~prefix rest && blank_from (i + String.length prefix)) blanks
  in
  if characters > 40 || blank_from 0 then expected "a short name such as kWh" place value

let places is_state place value =
  let is_finite : json -> bool = function
    | `Intlit digits | `Floatlit digits -> Float.is_finite (float_of_string digits)
    | _ -> false
  in
  List.iter
    (function
      | _, `List [ x; y ] when is_finite x && is_finite y -> ()
      | name, _ -> fail "places: expected [x, y] for %s" (quote name))
    (members is_state place value)

(* Each edge out of a charger first gains [fill], on its way to a helper. If it leads to no helper, it
   gets a new one, and the rest of it comes after the file's edges. *)
let with_chargers numbers is_charger helper fill (edges : Verified.edge list) =
  let names, added = (names_of numbers, ref []) in
  let rec fresh name = if Hashtbl.mem numbers name then fresh (name ^ "'") else number numbers name in
  let charge i (e : Verified.edge) =
    let name = names.(Z.to_int e.source) in
    if not (is_charger e.source) then e
    else if helper e.source || (helper e.destination && Z.sign e.weight <> 0) then
      fail "reload: %s is a helper, or has an edge with a weight to one" (quote name)
    else if helper e.destination then { e with weight = fill }
    else begin
      let between = fresh (Printf.sprintf "%s: reload %d" name i) in
      added := { e with source = between } :: !added;
      { e with destination = between; weight = fill }
    end
  in
  let edges = map_numbered charge edges in
  List.rev_append (List.rev edges) (List.rev !added)

(* A [derived] game is one that smtenergy has made from a game with chance. *)
let read ~derived document =
  let keys = members (among (known @ refused)) (key "top level") document in
  List.iter
    (fun name ->
      if List.mem_assoc name keys then
        fail "%s: the theorem has no chance; smtenergy check --verified reduces it first" name)
    refused;
  Option.iter (version 2 (key "version")) (List.assoc_opt "version" keys);
  let resolution = Option.value (optional keys "resolution" decimal) ~default:Q.one in
  if Q.sign resolution <= 0 then fail "resolution: it is not positive";
  let energy, numbers = (steps resolution, Hashtbl.create 1024) in
  let declare place value =
    if Hashtbl.mem numbers (name place value) then fail "%s: it is listed twice" (place ());
    number numbers (name place value)
  in
  let state place value =
    match Hashtbl.find_opt numbers (name place value) with
    | Some q -> q
    | None -> fail "%s: the game has no state %s" (place ()) (describe value)
  in
  let edge place : json -> Verified.edge = function
    | `List ([ source; destination; weight ] | [ source; destination; weight; (`Stringlit _ | `Null) ]) ->
        let source = number numbers (name place source) in
        { source; destination = number numbers (name place destination); weight = energy place weight }
    | _ -> fail "%s: expected [source, target, weight], and at most the name of an action" (place ())
  in
  ignore (optional keys "states" (list declare));
  let edges = required keys "edges" (list edge) in
  ignore (optional keys "unit" unit, optional keys "places" (places (Hashtbl.mem numbers)));
  let count = Hashtbl.length numbers in
  let listed name = Option.value (optional keys name (list state)) ~default:[] in
  (* Whether a state is listed. The states that chargers add come after the [count] of the file's. *)
  let marked ~added states =
    let marks = Array.make (count + 1) false in
    List.iter (fun q -> marks.(Z.to_int q) <- true) states;
    fun q -> if Z.to_int q > count then added else marks.(Z.to_int q)
  in
  let his, helper = (marked ~added:false (listed "player2"), marked ~added:true (listed "helpers")) in
  let owner q = if his q then Verified.Player2 else Player1 in
  let targets, chargers = (listed "targets", listed "reload") in
  let objective =
    Option.value (optional keys "objective" (choice objectives))
      ~default:(if targets = [] then Verified.Survive else Reach)
  in
  if objective <> Survive && targets = [] then fail "targets: this objective needs at least one target";
  let bounds, initial = (bounds keys energy, required keys "initial" state) in
  let some_edge test = List.exists (fun (e : Verified.edge) -> helper e.destination && test e) edges in
  if (not derived) && some_edge (fun e -> helper e.source) then fail "helpers: an edge joins two helper states";
  if bounds.soft <> None then begin
    if helper initial then fail "initial: under a soft bound a play cannot start at a helper state";
    if some_edge (fun e -> Z.sign e.weight <> 0) then
      fail "helpers: under a soft bound an edge to a helper has weight 0"
  end;
  let edges =
    match (chargers, bounds.weak) with
    | [], _ -> edges
    | _, None -> fail "reload: a charger fills a battery, so the game needs a weak bound"
    | _, Some top -> with_chargers numbers (marked ~added:false chargers) helper (Z.sub top bounds.lower) edges
  in
  let game : Verified.game =
    { arena_of = { edges; owner; helper }; bounds_of = bounds; initial;
      credit = credit keys energy bounds; target = marked ~added:false targets; objective }
  in
  { game; numbers }

(* The game that the theorem is applied to, as a game file with every key written out. *)
let write { game; numbers } : Yojson.Safe.t =
  let { arena_of = arena; bounds_of = bounds; _ } : Verified.game = game in
  let names = names_of numbers in
  let name q = `String names.(Z.to_int q) and integer n = `Intlit (Z.to_string n) in
  let all = List.init (Hashtbl.length numbers) (fun i -> Z.of_int (i + 1)) in
  let list f items = `List (map_numbered (fun _ -> f) items) in
  let states test = list name (List.filter test all) in
  let bound = function Some n -> integer n | None -> `Null in
  let word choices chosen = `String (fst (List.find (fun (_, choice) -> choice = chosen) choices)) in
  let row (e : Verified.edge) = `List [ name e.source; name e.destination; integer e.weight ] in
  `Assoc
    [ ("initial", name game.initial); ("credit", integer game.credit);
      ("objective", word objectives game.objective); ("targets", states game.target);
      ("lower", integer bounds.lower); ("upper", bound bounds.upper); ("weak", bound bounds.weak);
      ("soft", bound bounds.soft); ("violations", bound (Option.map (fun _ -> bounds.violations) bounds.soft));
      ("measure", word measures bounds.measure); ("states", states (fun _ -> true));
      ("player2", states (fun q -> arena.owner q = Player2)); ("helpers", states arena.helper);
      ("edges", list row arena.edges) ]
