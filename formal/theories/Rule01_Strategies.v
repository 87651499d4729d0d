(** Rule 1, the Weight Function Lemma. The inequality grows from the root, an arc at a time. *)

From Pebblecert Require Export Inequalities.

Section Rule1.
  Variables (G : indexed) (t : Z) (r : vertex).

  (** The tree without arcs: the root holds at most t - 1 pebbles. *)
  Definition root_only x := provided (0 <=? x) {|
    weight := increase zeros r x; odd_weight := zeros; bound := (t - 1) * x; needs := fun _ => 0
  |}.

  Lemma root_only_valid x I : root_only x = Some I -> valid G t r I.
  Proof.
    intros [Hx <-]%provided_spec C HC Hneeds. simpl in *.
    rewrite left_side_weight, left_side_zeros by apply HC.
    pose proof (hopeless_root G t r C HC Hneeds). nia.
  Qed.

  (** Hang v, with weight x, under u. Only its pairs count: they can be swept to u. *)
  Definition sweep I u v x :=
    provided (is_edge G v u && (0 <=? x) && (2 * x <=? weight I u)
              && (weight I v =? 0) && (needs I v =? 0) && (odd_weight I u =? 0)) {|
      weight := increase (weight I) v x;
      odd_weight := increase (odd_weight I) v (- x);
      bound := bound I;
      needs := needs I
    |}.

  Lemma sweep_valid I u v x J :
    sweep I u v x = Some J -> valid G t r I -> valid G t r J /\ In v (vertices G) /\ 0 <= x.
  Proof.
    intros [Htests <-]%provided_spec HI. split_tests.
    assert (Hedge : adjacent G v u) by now apply is_edge_spec.
    destruct (adjacent_ends G v u Hedge) as (Hv & _ & Hvu).
    repeat split; [|assumption|lia]. intros C HC Hneeds. simpl in *.
    rewrite left_side_weight, left_side_odd_weight by assumption.
    pose proof (Hneeds v Hv). set (k := Z.div2 (C v)). assert (0 <= k) by lia.
    set (E y := k * move (fun _ => 0) v u y).
    assert (HE : effect G E).
    { apply (effect_moves G (fun _ => 0) E v u k); auto using no_effect. unfold E, move. lia. }
    assert (Hgain : dot G (weight I) E = k * dot G (weight I) (move (fun _ => 0) v u)).
    { unfold dot, E. rewrite <- sum_scale. apply sum_ext. lia. }
    rewrite dot_move, (sum_zero _ _ (fun y _ => Z.mul_0_r (weight I y)) : dot G _ _ = 0) in Hgain
      by assumption.
    specialize (HI _ (hopeless_plus G t r C E HC HE)). rewrite left_side_plus, Hgain in HI.
    - enough (below G (needs I) (fun y => C y + E y)) as ?%HI.
      + unfold parity. fold k. clearbody k. nia.
      + intros y Hy%Hneeds. unfold E, move. compare_vertices; lia.
    - intros y _. unfold keeps_parity, parity, E, move. compare_vertices; lia.
  Qed.

  (** Count the odd pebble of v as well, and allow for it in the bound. *)
  Definition strand I v x := {|
    weight := weight I;
    odd_weight := increase (odd_weight I) v x;
    bound := bound I + x;
    needs := needs I
  |}.

  Lemma strand_valid I v x :
    valid G t r I -> In v (vertices G) -> 0 <= x -> valid G t r (strand I v x).
  Proof.
    intros HI Hv Hx C HC Hneeds. specialize (HI C HC Hneeds). simpl.
    rewrite left_side_odd_weight by assumption. destruct (parity_cases (C v)) as [-> | ->]; lia.
  Qed.
End Rule1.
