(** Known facts, as a test of the definitions in Pebbling.v. They would fail, for instance, if a
    move cost one pebble or three, if edges ran one way, or if a claim held vacuously. *)

From Pebblecert Require Import Checker Soundness.

Local Open Scope positive_scope.
Definition path3 := {| vertices := [1; 2; 3]; edges := [(1, 2); (3, 2)] |}.
Definition no_edge := {| vertices := [1; 2]; edges := [] |}.
Definition end_vertex : vertex := 1.
Definition middle : vertex := 2.
Definition far_end : vertex := 3.
Local Close Scope positive_scope.

(** Straight from the definitions, without the checker. *)

Example four_pebbles_cross_the_path : solvable path3 1 end_vertex (fun v => 4 * one_at far_end v).
Proof.
  eexists. split.
  - do 2 (apply (first_move _ _ far_end middle); [cbv; tauto | easy |]).
    apply (first_move _ _ middle end_vertex); [cbv; tauto | easy | apply no_move].
  - easy.
Qed.

Example no_number_suffices_without_edges N : ~ holds no_edge (AtMost 1 None N).
Proof.
  intros H. destruct (H end_vertex (fun v => Z.abs N * one_at middle v)) as (D & Hreach & HD).
  - now left.
  - intros v _. compare_vertices; lia.
  - unfold pebbles, one_at. simpl. lia.
  - inversion Hreach as [|? ? ? ? [[]|[]]]; subst. unfold one_at in HD. simpl in HD. lia.
Qed.

(** Through the checker. *)

Definition by_tree r N tree := {|
  upper_root := r; upper := N; root_symmetries := [];
  upper_cases := Terms [{|
    multiplier := 1; term_symmetry := 0;
    term_strategy := {|
      root_weight := 4; first_moves := []; relays := [];
      arcs := map (fun '(u, v, x) => Build_arc u v x Stranded) tree |} |}]
|}.

Definition path_trees N := {|
  upper_proofs := [by_tree end_vertex N [(end_vertex, middle, 2); (middle, far_end, 1)];
                   by_tree middle N [(middle, end_vertex, 2); (middle, far_end, 2)]];
  graph_symmetries := [[(end_vertex, far_end); (far_end, end_vertex)]];
  orbit_hints := [(end_vertex, 1%nat)]
|}.

Definition far_pile n := {|
  lower_root := end_vertex; piles := [(far_end, n)]; folds := [];
  refuted_by := Multipliers [(end_vertex, 4); (middle, 2); (far_end, 1)] []
|}.

Lemma path_number t p :
  check path3 (AtMost t None p) (ForAtMost (path_trees p)) = true ->
  check path3 (AtLeast t None p) (ForAtLeast (far_pile (p - 1))) = true ->
  pebbling_number path3 t None p.
Proof. intros [_ Hupper]%soundness [_ Hlower]%soundness. now split. Qed.

Example path_has_pebbling_number_4 : pebbling_number path3 1 None 4.
Proof. now apply path_number. Qed.

Example three_do_not_suffice : ~ holds path3 (AtMost 1 None 3).
Proof. now intros H%path_has_pebbling_number_4. Qed.

Example five_is_no_lower_bound : ~ holds path3 (AtLeast 1 None 5).
Proof. intros H. now apply (H 4); [apply path_has_pebbling_number_4|]. Qed.

Example path_has_2_pebbling_number_8 : pebbling_number path3 2 None 8.
Proof. now apply path_number. Qed.

Example path_has_the_2_pebbling_property : two_pebbling path3.
Proof.
  now apply (soundness path3 (TwoPebbling true) (ForTwoPebbling 4 (far_pile 3) (path_trees 9))).
Qed.

(** Many authors say "exactly N pebbles" where [suffices] says "at least N". The two agree. *)
Theorem exactly_N_is_enough (G : indexed) t r N :
  In r (vertices G) -> 0 <= N ->
  (forall C, configuration G C -> pebbles G C = N -> solvable G t r C) -> suffices G t (Some r) N.
Proof.
  intros Hr HN Hexact ? C [<-|[]] HC Hsize.
  destruct (remove_pebbles G false N C HN HC Hsize) as (D & HD & Hbelow & [Heq|[]]).
  destruct (solvable_or_not G t r C HC) as [Hno%unsolvable_hopeless|]; auto.
  destruct (hopeless_unsolvable G t r D); auto. now apply (hopeless_fewer G t r C).
Qed.
