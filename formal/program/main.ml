(* Run the verified function on each claim of the input, and print what it was given, in the
   notation of Pebbling.v. What is printed comes from its arguments, never from the input's text.
   Exit status: 0 all accepted, 1 rejected, 2 unreadable input, 3 out of stack or memory. *)

open Verified

let rec number_of = function XH -> 1 | XO p -> 2 * number_of p | XI p -> (2 * number_of p) + 1
let vertex v = string_of_int (number_of v)
let edge (u, v) = Printf.sprintf "(%s, %s)" (vertex u) (vertex v)
let list show items = String.concat "; " (List.rev (List.rev_map show items))
let root = function None -> "None" | Some r -> Printf.sprintf "(Some %s)" (vertex r)
let integer = Big_int_Z.string_of_big_int

let graph g =
  Printf.sprintf "{| vertices := [%s]; edges := [%s] |}"
    (list vertex g.vertices) (list edge g.edges)

let claim = function
  | AtMost (t, r, n) -> Printf.sprintf "AtMost %s %s %s" (integer t) (root r) (integer n)
  | AtLeast (t, r, n) -> Printf.sprintf "AtLeast %s %s %s" (integer t) (root r) (integer n)
  | TwoPebbling has_it -> Printf.sprintf "TwoPebbling %b" has_it

let decide g (c, evidence) =
  let accepted = check g c evidence in
  Printf.printf "%s: %s\n%!" (if accepted then "accepted" else "rejected") (claim c);
  accepted

let stop status reason =
  prerr_endline ("pebblecert-formal: " ^ reason);
  exit status

let () =
  if Array.length Sys.argv > 1 || Unix.isatty Unix.stdin then
    stop 2 "this reads elaborated proofs on standard input; use `pebblecert verify --formal`";
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 22; space_overhead = 200 };
  try
    let g, claims = Reader.input () in
    print_endline (graph g);
    exit (if List.fold_left (fun so_far c -> decide g c && so_far) true claims then 0 else 1)
  with
  | Reader.Unreadable reason | Sys_error reason -> stop 2 reason
  | Stack_overflow -> stop 3 "the proof is too deep for the stack; raise `ulimit -s`"
  | Out_of_memory -> stop 3 "out of memory"
