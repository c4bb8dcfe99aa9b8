(* Reading JSON strictly: whatever is not understood is an error. *)

exception Error of string

let fail format = Printf.ksprintf (fun text -> raise (Error text)) format

(* [List.mapi] would overflow the stack on a long list. *)
let map_numbered f items =
  List.rev (snd (List.fold_left (fun (i, done_) item -> (i + 1, f i item :: done_)) (0, []) items))

let quote text = Yojson.Safe.to_string (`String text)

let describe : Yojson.Safe.t -> string = function
  | `List _ | `Tuple _ -> "a list"
  | `Assoc _ -> "an object"
  | `Variant _ -> "something that is not JSON"
  | value -> Yojson.Safe.to_string value

(* A place in the file is named only if there is an error there. *)
type place = unit -> string

let key name : place = fun () -> name
let item (place : place) i : place = fun () -> Printf.sprintf "%s[%d]" (place ()) i
let expected what (place : place) value = fail "%s: expected %s, found %s" (place ()) what (describe value)

let integer place = function
  | `Int n -> Z.of_int n
  | `Intlit digits -> Z.of_string digits
  | value -> expected "an integer in plain digits" place value

let text place = function `String text -> text | value -> expected "text" place value

let name place = function
  | `String name | `Intlit name -> name
  | `Int n -> string_of_int n
  | value -> expected "the name of a state" place value

let nullable read place = function `Null -> None | value -> Some (read place value)

let list read place = function
  | `List items -> map_numbered (fun i -> read (item place i)) items
  | value -> expected "a list" place value

let choice choices place value =
  match List.assoc_opt (text place value) choices with
  | Some chosen -> chosen
  | None -> expected (String.concat " or " (List.map fst choices)) place value

(* The members of an object, which has no key but the [known] ones, and none twice. *)
let members known place = function
  | `Assoc members ->
      let count name = List.length (List.filter (fun (other, _) -> other = name) members) in
      List.iter
        (fun (name, _) ->
          if not (List.mem name known) then fail "%s: unknown key %s" (place ()) (quote name);
          if count name > 1 then fail "%s: the key %s is given twice" (place ()) (quote name))
        members;
      members
  | value -> expected "an object" place value

let required members name read =
  match List.assoc_opt name members with
  | Some value -> read (key name) value
  | None -> fail "the key %s is missing" (quote name)

let optional members name read = Option.bind (List.assoc_opt name members) (nullable read (key name))

let version latest place = function
  | `Int n when 1 <= n && n <= latest -> ()
  | value -> expected (if latest = 1 then "1" else Printf.sprintf "1 to %d" latest) place value

(* Gives the content of a file, or of standard input for "-", to [read]. *)
let from_file path read =
  let shown = if path = "-" then "standard input" else path in
  let one_line = String.map (fun c -> if c < ' ' then ' ' else c) in
  try
    let channel = if path = "-" then stdin else open_in_bin path in
    let document = Yojson.Safe.from_channel channel in
    close_in channel;
    read document
  with
  | Error text -> fail "%s: %s" shown text
  | Yojson.Json_error text -> fail "%s: not plain JSON: %s" shown (one_line text)
  | Stack_overflow -> fail "%s: lists are nested too deeply" shown
  | Sys_error text when String.starts_with ~prefix:path text -> fail "%s" text
  | Sys_error text -> fail "%s: %s" shown text
