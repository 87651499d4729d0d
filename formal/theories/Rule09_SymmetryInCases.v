(** Rule 9: automorphisms that fix the root carry inequalities, and cases that are closed. *)

From Pebblecert Require Export Inequalities Rule05_Symmetry Sizes.

Section Rule9.
  Variables (G : indexed) (count_occupied : bool) (t : Z) (r : vertex) (N : Z).

  Definition fixes_root s := automorphism G s /\ image s r = r.

  Lemma hopeless_fixed s C :
    fixes_root s -> hopeless G t r C -> hopeless G t r (fun v => C (image s v)).
  Proof. intros [Hs Hr] HC. apply hopeless_image; [assumption | apply HC | now rewrite Hr]. Qed.

  Definition carry s I := {|
    weight := tabulate (vertices G) (fun v => weight I (preimage s v));
    odd_weight := tabulate (vertices G) (fun v => odd_weight I (preimage s v));
    bound := bound I;
    needs := fun v => needs I (preimage s v)
  |}.

  Lemma carry_valid s I : fixes_root s -> valid G t r I -> valid G t r (carry s I).
  Proof.
    intros Hs HI C HC Hneeds. specialize (HI _ (hopeless_fixed s C Hs HC)). destruct Hs as [Hs _].
    eapply Z.le_trans, HI.
    - unfold left_side. rewrite <- (sum_image G s Hs). apply sum_le. intros v Hv. simpl.
      now rewrite !get_tabulate, (image_inverse G s) by auto using image_vertex.
    - intros v Hv. rewrite <- (image_inverse G s Hs v Hv) at 1. now apply Hneeds, image_vertex.
  Qed.

  (** The set U of the specification. *)
  Definition counterexample C :=
    configuration G C /\ hopeless G t r C /\
    In (size G count_occupied C) (critical_sizes count_occupied N).

  Definition clear_above (lo : vertex -> Z) := forall C, counterexample C -> ~ below G lo C.

  Lemma clear_image s closed lo :
    fixes_root s -> clear_above closed -> below G closed (fun v => lo (image s v)) ->
    clear_above lo.
  Proof.
    intros Hs Hclosed Hwithin C (HC & Hhopeless & Hsize) Hlo.
    pose proof (image_vertex G s (proj1 Hs)) as Hvertex.
    apply (Hclosed (fun v => C (image s v))).
    - split; [|split]; [intros v Hv; auto | now apply hopeless_fixed |].
      unfold size. now rewrite (sum_image G s (proj1 Hs) (fun v => pile_size count_occupied (C v))).
    - intros v Hv. apply (Z.le_trans _ _ _ (Hwithin v Hv)). auto.
  Qed.
End Rule9.
