(* Reading JSON strictly: whatever is not understood is an error. *)

exception Error of string

let fail format = Printf.ksprintf (fun text -> raise (Error text)) format

(* [List.mapi] would overflow the stack on a long list. *)
let map_numbered f items =
  List.rev (snd (List.fold_left (fun (i, done_) item -> (i + 1, f i item :: done_)) (0, []) items))

let quote text = Yojson.Safe.to_string (`String text)

(* Numbers and strings are kept as they are written, so no number passes through a float. *)
type json = Yojson.Raw.t

let describe : json -> string = function
  | `List _ -> "a list"
  | `Assoc _ -> "an object"
  | value ->
      let text = Yojson.Raw.to_string value in
      if String.length text > 60 then "a long value" else text

(* A place in the file is named only if there is an error there. *)
type place = unit -> string

let key name : place = fun () -> name
let item (place : place) i : place = fun () -> Printf.sprintf "%s[%d]" (place ()) i
let expected what (place : place) value = fail "%s: expected %s, found %s" (place ()) what (describe value)

let most_digits = 100_000
let is_digits text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text
let unsigned text = if String.starts_with ~prefix:"-" text then String.sub text 1 (String.length text - 1) else text

let integer place : json -> Z.t = function
  | `Intlit digits when String.length (unsigned digits) <= most_digits -> Z.of_string digits
  | value -> expected "an integer in plain digits" place value

let text place : json -> string = function
  | `Stringlit quoted when String.contains quoted '\\' -> Yojson.Safe.(Util.to_string (from_string quoted))
  | `Stringlit quoted -> String.sub quoted 1 (String.length quoted - 2)
  | value -> expected "text" place value

(* An integer, or a decimal such as -7.25, which may be in quotes. *)
let decimal place (value : json) =
  let refuse () = expected "a number in plain digits" place value in
  let read written =
    if String.length written > most_digits then refuse ()
    else
      match String.split_on_char '.' written with
      | [ whole ] when is_digits (unsigned whole) -> Q.of_bigint (Z.of_string_base 10 whole)
      | [ whole; part ] when is_digits (unsigned whole) && is_digits part ->
          Q.make (Z.of_string_base 10 (whole ^ part)) (Z.pow (Z.of_int 10) (String.length part))
      | _ -> refuse ()
  in
  match value with
  | `Intlit _ -> Q.of_bigint (integer place value)
  | `Floatlit written -> read written
  | `Stringlit _ -> read (text place value)
  | _ -> refuse ()

let name place : json -> string = function
  | `Stringlit _ as value -> text place value
  | `Intlit _ as value -> Z.to_string (integer place value)
  | value -> expected "the name of a state" place value

let nullable read place : json -> _ = function `Null -> None | value -> Some (read place value)

let list read place : json -> _ = function
  | `List items -> map_numbered (fun i -> read (item place i)) items
  | value -> expected "a list" place value

let choice choices place value =
  match List.assoc_opt (text place value) choices with
  | Some chosen -> chosen
  | None -> expected (String.concat " or " (List.map fst choices)) place value

(* The members of an object, which has no key but the [known] ones, and none twice. *)
let members known place : json -> _ = function
  | `Assoc members ->
      let seen = Hashtbl.create 8 in
      List.iter
        (fun (name, _) ->
          if not (known name) then fail "%s: unknown key %s" (place ()) (quote name);
          if Hashtbl.mem seen name then fail "%s: the key %s is given twice" (place ()) (quote name);
          Hashtbl.add seen name ())
        members;
      members
  | value -> expected "an object" place value

let among names name = List.mem name names

let required members name read =
  match List.assoc_opt name members with
  | Some value -> read (key name) value
  | None -> fail "the key %s is missing" (quote name)

let optional members name read = Option.bind (List.assoc_opt name members) (nullable read (key name))

let version latest place : json -> unit = function
  | `Intlit "1" -> ()
  | `Intlit "2" when latest = 2 -> ()
  | value -> expected (if latest = 1 then "1" else "1 or 2") place value

(* Yojson takes more than JSON: comments, bare keys, NaN, and any bytes in a string. A byte that is
   not UTF-8 could make two names of what smtenergy reads as one. This refuses all of those. *)
let expect_plain_json content =
  let size = String.length content in
  let refuse i what = fail "byte %d: not plain JSON: %s" i what in
  let within i low high = i < size && low <= content.[i] && content.[i] <= high in
  let character i low high length =
    let follows k = k >= length || within (i + k) '\x80' '\xbf' in
    if within (i + 1) low high && follows 2 && follows 3 then i + length else refuse i "not UTF-8"
  in
  let rec past_string i =
    if i >= size then refuse size "the file stops short"
    else
      match content.[i] with
      | '"' -> i + 1
      | '\\' -> past_string (i + 2)
      | '\x00' .. '\x1f' -> refuse i "a control character"
      | ' ' .. '\x7f' -> past_string (i + 1)
      | '\xc2' .. '\xdf' -> past_string (character i '\x80' '\xbf' 2)
      | '\xe0' -> past_string (character i '\xa0' '\xbf' 3)
      | '\xed' -> past_string (character i '\x80' '\x9f' 3)
      | '\xe1' .. '\xef' -> past_string (character i '\x80' '\xbf' 3)
      | '\xf0' -> past_string (character i '\x90' '\xbf' 4)
      | '\xf1' .. '\xf3' -> past_string (character i '\x80' '\xbf' 4)
      | '\xf4' -> past_string (character i '\x80' '\x8f' 4)
      | _ -> refuse i "not UTF-8"
  in
  let rec scan i depth after_string =
    if depth > 16 then refuse i "lists are nested too deeply";
    if i < size then
      match content.[i] with
      | '"' -> scan (past_string (i + 1)) depth true
      | ' ' | '\t' | '\r' | '\n' -> scan (i + 1) depth after_string
      | ':' when not after_string -> refuse i "a key without quotes"
      | '[' | '{' -> scan (i + 1) (depth + 1) false
      | ']' | '}' -> scan (i + 1) (depth - 1) false
      | ':' | ',' | '0' .. '9' | '-' | '+' | '.' | 'E' | 'a' .. 'z' -> scan (i + 1) depth false
      | c -> refuse i (Printf.sprintf "unexpected %C" c)
  in
  scan 0 0 false

let content_of channel =
  let content = Buffer.create 65536 in
  (try while true do Buffer.add_channel content channel 65536 done with End_of_file -> close_in channel);
  Buffer.contents content

(* Gives the content of a file, or of standard input for "-", to [read]. *)
let from_file path read =
  let shown = if path = "-" then "standard input" else path in
  let one_line = String.map (fun c -> if c < ' ' || c > '~' then ' ' else c) in
  try
    let content = content_of (if path = "-" then stdin else open_in_bin path) in
    expect_plain_json content;
    read (Yojson.Raw.from_string content)
  with
  | Error text -> fail "%s: %s" shown text
  | Yojson.Json_error text -> fail "%s: not plain JSON: %s" shown (one_line text)
  | Sys_error text when String.starts_with ~prefix:path text -> fail "%s" text
  | Sys_error text -> fail "%s: %s" shown text
