(** The test at a leaf, for rules 4 and 10. Instead of buying the cheapest pebbles, pay any fixed
    price for each unit of size and let each vertex choose its best pile. That bounds the left side
    from below, and at the price of Prices.v it is at least the specification's total. *)

From Pebblecert Require Export Inequalities Sizes.
From Pebblecert Require Import Prices.

Section Leaves.
  Variables (G : indexed) (count_occupied : bool) (t : Z) (r : vertex).
  Notation size := (size G count_occupied).

  Definition cost a p price c := 2 * (a * c + p * parity c) - price * pile_size count_occupied c.

  (** Above lo, the cost is linear on the odd piles and on the even ones. *)
  Definition least_cost a p price lo hi :=
    let f c := cost a p price (Z.max lo (Z.min hi c)) in
    Z.min (f lo) (Z.min (Z.min (f (lo + 1)) (f (lo + 2))) (Z.min (f (hi - 1)) (f hi))).

  Lemma cost_step a p price c d :
    0 < c -> 0 < d -> parity c = parity d ->
    cost a p price c = cost a p price d + (2 * a - price) * (c - d).
  Proof.
    intros Hc%Z.ltb_lt Hd%Z.ltb_lt Hparity. unfold cost, pile_size. rewrite Hc, Hd, Hparity.
    destruct count_occupied; simpl; ring.
  Qed.

  Lemma least_cost_le a p price lo hi c :
    0 <= lo -> lo <= c <= hi -> least_cost a p price lo hi <= cost a p price c.
  Proof.
    intros Hlo Hc.
    assert (Hends : forall d, lo <= d <= hi ->
      d = lo \/ d = lo + 1 \/ d = lo + 2 \/ d = hi - 1 \/ d = hi ->
      least_cost a p price lo hi <= cost a p price d).
    { intros d Hd Hend. replace d with (Z.max lo (Z.min hi d)) by lia.
      unfold least_cost. rewrite !Z.min_le_iff. intuition (subst d; auto using Z.le_refl). }
    destruct (Z.eq_dec c lo); [auto|].
    assert (exists d, lo < d <= hi /\ parity c = parity d /\ 0 <= (2 * a - price) * (c - d)
                      /\ (d <= lo + 2 \/ hi - 1 <= d)) as (d & ? & ? & ? & ?).
    { destruct (Z.le_gt_cases price (2 * a)).
      - exists (lo + 2 - parity (c - lo)).
        repeat split; try apply Z.mul_nonneg_nonneg; unfold parity; lia.
      - exists (hi - parity (hi - c)).
        repeat split; try apply Z.mul_nonpos_nonpos; unfold parity; lia. }
    rewrite (cost_step a p price c d) by lia. specialize (Hends d). lia.
  Qed.

  Variables (I : inequality) (lo hi : table).

  Definition hint n :=
    let offers_at v := offers count_occupied (weight I v) (odd_weight I v) (lo v) (hi v) in
    last_price (n - size lo) (ByPrice.sort (flat_map offers_at (vertices G))).

  Definition least_total price n :=
    price * n
    + sum (vertices G) (fun v => least_cost (weight I v) (odd_weight I v) price (lo v) (hi v)).

  Lemma least_total_le price C :
    configuration G lo -> below G lo C -> below G C hi ->
    least_total price (size C) <= 2 * left_side G (weight I) (odd_weight I) C.
  Proof.
    intros H0 Hlo Hhi. unfold least_total, left_side, Sizes.size.
    rewrite <- !sum_scale, <- sum_add. apply sum_le. intros v Hv.
    pose proof (least_cost_le (weight I v) (odd_weight I v) price (lo v) (hi v) (C v)
                  (H0 v Hv) (conj (Hlo v Hv) (Hhi v Hv))) as H.
    unfold cost in H. lia.
  Qed.

  Definition rules_out n :=
    (n <? size lo) || (size hi <? n) || (2 * bound I <? least_total (hint n) n).

  Lemma rules_out_spec C :
    valid G t r I -> configuration G lo -> below G (needs I) lo ->
    hopeless G t r C -> below G lo C -> below G C hi -> rules_out (size C) = false.
  Proof.
    intros HI H0 Hneeds HC Hlo Hhi. unfold rules_out.
    pose proof (size_le G count_occupied _ _ Hlo). pose proof (size_le G count_occupied _ _ Hhi).
    pose proof (least_total_le (hint (size C)) C H0 Hlo Hhi).
    enough (below G (needs I) C) as ?%(HI C HC) by lia.
    intros v Hv. exact (Z.le_trans _ _ _ (Hneeds v Hv) (Hlo v Hv)).
  Qed.
End Leaves.
