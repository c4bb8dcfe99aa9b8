(* smtenergy-verified: read the two files, call the extracted checker, and say what it found. *)

let usage =
  "usage: smtenergy-verified [--json] GAME CERTIFICATE\n\n\
   Check a certificate against a game, with a checker that is proved sound in Coq.\n\
   Both are JSON files, and one may be - for standard input.\n\n\
   Exit status: 0 valid, 1 rejected, 2 bad input, 3 out of memory."

type outcome = Valid of string * Verified.player | Rejected of string | Unknown of string

let decide game_path certificate_path =
  let file = Input.from_file game_path Game_file.read in
  let states = Certificate_file.states file in
  match Input.from_file certificate_path (Certificate_file.read states) with
  | exception Certificate_file.Unknown_state name ->
      Rejected (Printf.sprintf "the game has no state %s (rule known-state)" (Input.quote name))
  | kind, certificate -> (
      match Verified.check file.game certificate with
      | Accept -> Valid (kind, certificate.winner)
      | Reject ("kind", _) ->
          Rejected (Printf.sprintf "a %s certificate cannot show that this player wins this game (rule kind)" kind)
      | Reject (rule, q) ->
          let name = Hashtbl.fold (fun name r found -> if Z.equal q r then name else found) states "" in
          Rejected (Printf.sprintf "it fails at the state %s (rule %s)" (Input.quote name) rule))

let report json outcome =
  let say status valid winner reason sentence =
    let document = `Assoc [ ("valid", valid); ("winner", winner); ("reason", reason) ] in
    print_endline (if json then Yojson.Safe.to_string document else sentence);
    status
  in
  match outcome with
  | Valid (kind, winner) ->
      let n = match winner with Player1 -> 1 | Player2 -> 2 in
      say 0 (`Bool true) (`Int n) `Null (Printf.sprintf "Player %d wins.\nThe %s certificate is valid." n kind)
  | Rejected reason -> say 1 (`Bool false) `Null (`String reason) ("The certificate is rejected: " ^ reason ^ ".")
  | Unknown reason -> say 3 `Null `Null (`String reason) ("Unknown: " ^ reason ^ ".")

let run arguments =
  let flags, paths = List.partition (fun a -> String.length a > 1 && a.[0] = '-') arguments in
  match (List.filter (( <> ) "--json") flags, paths) with
  | ("-h" | "--help") :: _, _ -> print_endline usage; 0
  | flag :: _, _ -> Input.fail "unknown option %s; see --help" flag
  | [], [ "-"; "-" ] -> Input.fail "the game and the certificate cannot both come from standard input"
  | [], [ game; certificate ] ->
      report (flags <> []) (try decide game certificate with Out_of_memory -> Unknown "out of memory")
  | [], _ -> Input.fail "expected GAME and CERTIFICATE; see --help"

let () =
  (* Nearly all that is allocated while reading stays alive, so collect less often. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  exit
    (try run (List.tl (Array.to_list Sys.argv))
     with Input.Error text ->
       prerr_endline ("smtenergy-verified: error: " ^ text);
       2)
