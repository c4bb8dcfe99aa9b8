(* smtenergy-verified: read the two files, call the extracted checker, and say what it found. *)

let usage =
  "usage: smtenergy-verified [--json] [--derived] GAME CERTIFICATE\n\
  \       smtenergy-verified --show [--derived] GAME\n\n\
   Check a certificate against a game, with a checker that is proved sound in Coq.\n\
   Both are JSON files, and one may be - for standard input.\n\n\
  \  --json     print the answer as JSON\n\
  \  --show     print the game as it was read, in steps and with its chargers as helper states\n\
  \  --derived  let an edge join two helper states, as in a game from which chance was removed\n\n\
   Exit status: 0 valid, 1 rejected, 2 bad input, 3 out of memory."

type outcome = Valid of string * Verified.player | Rejected of string | Unknown of string

let decide (file : Game_file.t) certificate_path =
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
  let has flag = List.mem flag flags in
  let load path = Input.from_file path (Game_file.read ~derived:(has "--derived")) in
  match (List.filter (Fun.negate (Input.among [ "--json"; "--show"; "--derived" ])) flags, has "--show", paths) with
  | ("-h" | "--help") :: _, _, _ -> print_endline usage; 0
  | flag :: _, _, _ -> Input.fail "unknown option %s; see --help" flag
  | [], true, [ game ] -> print_endline (Yojson.Safe.to_string (Game_file.write (load game))); 0
  | [], true, _ -> Input.fail "--show expects GAME alone; see --help"
  | [], false, [ "-"; "-" ] -> Input.fail "the game and the certificate cannot both come from standard input"
  | [], false, [ game; certificate ] ->
      report (has "--json")
        (try decide (load game) certificate with Out_of_memory | Stack_overflow -> Unknown "out of memory")
  | [], false, _ -> Input.fail "expected GAME and CERTIFICATE; see --help"

let () =
  (* Nearly all that is allocated while reading stays alive, so collect less often. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  exit
    (try run (List.tl (Array.to_list Sys.argv))
     with Input.Error text ->
       prerr_endline ("smtenergy-verified: error: " ^ text);
       2)
