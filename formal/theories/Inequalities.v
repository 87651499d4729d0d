(** The inequality (w, p, b, P) of the specification: every unsolvable C >= P has
    w.C + p.(C mod 2) <= b. Each rule for strategies turns valid inequalities into a valid one.
    The needs P are not raised to 0, since no box has a negative pile. *)

From Pebblecert Require Export Flows.

Record inequality := { weight : table; odd_weight : table; bound : Z; needs : vertex -> Z }.

Section Inequalities.
  Variables (G : indexed) (t : Z) (r : vertex).

  Definition left_side (w p C : vertex -> Z) :=
    sum (vertices G) (fun v => w v * C v + p v * parity (C v)).

  Definition valid (I : inequality) := forall C,
    hopeless G t r C -> below G (needs I) C -> left_side (weight I) (odd_weight I) C <= bound I.

  Lemma left_side_zeros C : left_side zeros zeros C = 0.
  Proof. apply sum_zero. intros. rewrite get_zeros. lia. Qed.

  Lemma left_side_weight (w : table) p C v x :
    In v (vertices G) -> left_side (increase w v x) p C = left_side w p C + x * C v.
  Proof.
    intros Hv. unfold left_side.
    rewrite (sum_change G (fun u => w u * C u + p u * parity (C u)) _ v Hv);
      intros; rewrite get_increase; compare_vertices; lia.
  Qed.

  Lemma left_side_odd_weight w (p : table) C v x :
    In v (vertices G) -> left_side w (increase p v x) C = left_side w p C + x * parity (C v).
  Proof.
    intros Hv. unfold left_side.
    rewrite (sum_change G (fun u => w u * C u + p u * parity (C u)) _ v Hv);
      intros; rewrite get_increase; compare_vertices; lia.
  Qed.

  (** E is even wherever parity counts. *)
  Definition keeps_parity (p E : vertex -> Z) v := (parity (E v) =? 0) || (p v =? 0).

  Lemma left_side_plus w p C E :
    (forall v, In v (vertices G) -> keeps_parity p E v = true) ->
    left_side w p (fun v => C v + E v) = left_side w p C + dot G w E.
  Proof.
    intros H. unfold left_side, dot. rewrite <- sum_add. apply sum_ext. intros v Hv%H.
    assert (p v = 0 \/ parity (C v + E v) = parity (C v)) as [-> | ->]
      by (unfold keeps_parity, parity in *; lia); ring.
  Qed.
End Inequalities.
