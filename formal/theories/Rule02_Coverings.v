(** Rule 2: inequalities add up. A covering is then checked as a proof by cases with one leaf. *)

From Pebblecert Require Export Inequalities.

Section Rule2.
  Variables (G : indexed) (t : Z) (r : vertex).

  Definition empty_sum :=
    {| weight := zeros; odd_weight := zeros; bound := 0; needs := fun _ => 0 |}.

  Lemma empty_sum_valid : valid G t r empty_sum.
  Proof. intros C _ _. simpl. now rewrite left_side_zeros. Qed.

  (** I + m J *)
  Definition add_multiple I m J :=
    let needs_I := needs I in let needs_J := needs J in
    provided (0 <=? m) {|
      weight := tabulate (vertices G) (fun v => weight I v + m * weight J v);
      odd_weight := tabulate (vertices G) (fun v => odd_weight I v + m * odd_weight J v);
      bound := bound I + m * bound J;
      needs := fun v => Z.max (needs_I v) (needs_J v)
    |}.

  Lemma add_multiple_valid I m J K :
    add_multiple I m J = Some K -> valid G t r I -> valid G t r J -> valid G t r K.
  Proof.
    intros [Hm <-]%provided_spec HI HJ C HC Hneeds. simpl in *.
    replace (left_side _ _ _ _) with
      (left_side G (weight I) (odd_weight I) C + m * left_side G (weight J) (odd_weight J) C).
    - apply Z.add_le_mono; [apply HI | apply Z.mul_le_mono_nonneg_l, HJ]; auto; try lia;
        intros v Hv%Hneeds; lia.
    - unfold left_side. rewrite <- sum_scale, <- sum_add. apply sum_ext. intros v Hv.
      rewrite !get_tabulate by assumption. ring.
  Qed.
End Rule2.
