(** The checker as an OCaml program. These are all the directives: the standard library's file
    for booleans, options, lists and pairs, and Zarith's integers for Z. Vertices and indices
    stay Coq's own binary and unary numbers. *)

From Coq Require Import Extraction ExtrOcamlBasic ZArith.
From Pebblecert Require Checker.

(** The checker writes no negative literal and never matches on an integer. Were it to, the
    program would stop without an answer. *)
Extract Inductive Z => "Big_int_Z.big_int" [
  "Big_int_Z.zero_big_int"
  "Big_int_Z.(let rec value = function
     | XH -> unit_big_int
     | XO p -> let v = value p in add_big_int v v
     | XI p -> let v = value p in succ_big_int (add_big_int v v) in value)"
  "(fun p -> failwith ""a negative literal"")"
] "(fun _ _ _ _ -> failwith ""a match on an integer"")".
Extract Inlined Constant Z.add => "Big_int_Z.add_big_int".
Extract Inlined Constant Z.opp => "Big_int_Z.minus_big_int".
Extract Inlined Constant Z.mul => "Big_int_Z.mult_big_int".
Extract Inlined Constant Z.div2 => "(fun x -> Big_int_Z.shift_right_big_int x 1)".
Extract Inlined Constant Z.eqb => "Big_int_Z.eq_big_int".
Extract Inlined Constant Z.compare =>
  "(fun x y -> let c = Big_int_Z.compare_big_int x y in
    if c = 0 then Eq else if c < 0 then Lt else Gt)".

Extraction "verified.ml" Checker.check.
