(** Whatever the theorem or an example takes without proof is written to assumptions.out. *)

From Pebblecert Require Import Examples Soundness.

Definition everything := (
  soundness,
  four_pebbles_cross_the_path, no_number_suffices_without_edges,
  path_has_pebbling_number_4, three_do_not_suffice, five_is_no_lower_bound,
  path_has_2_pebbling_number_8, path_has_the_2_pebbling_property, exactly_N_is_enough
).

Redirect "assumptions" Print Assumptions everything.
