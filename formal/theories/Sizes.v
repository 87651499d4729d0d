(** The size of a configuration is |C|, or |C| + q(C) where occupied vertices count. *)

From Pebblecert Require Export Flows.

Section Sizes.
  Variables (G : indexed) (count_occupied : bool).

  Definition pile_size c := if count_occupied && (0 <? c) then c + 1 else c.
  Definition size (C : vertex -> Z) := sum (vertices G) (fun v => pile_size (C v)).

  (** Removing a pebble lowers the size by 1, or by 2 if it empties a vertex that counts. So a
      bound N has only these sizes to rule out. *)
  Definition critical_sizes N := if count_occupied then [N; N + 1] else [N].

  Lemma size_spec C : size C = pebbles G C + if count_occupied then occupied G C else 0.
  Proof.
    unfold size, pile_size, pebbles, occupied. destruct count_occupied; [|now rewrite Z.add_0_r].
    rewrite <- sum_add. apply sum_ext. intros v _. destruct (0 <? C v); simpl; lia.
  Qed.

  Let extra := if count_occupied then 1 else 0.

  Lemma pile_size_spec c :
    0 <= extra <= 1 /\ (0 < c /\ pile_size c = c + extra \/ c <= 0 /\ pile_size c = c).
  Proof. unfold pile_size, extra. destruct count_occupied, (0 <? c) eqn:?; simpl; lia. Qed.

  Lemma critical_sizes_spec N n : In n (critical_sizes N) <-> N <= n <= N + extra.
  Proof. unfold critical_sizes, extra. destruct count_occupied; simpl; lia. Qed.

  Lemma size_le C D : below G C D -> size C <= size D.
  Proof.
    intros H. apply sum_le. intros v Hv%H.
    pose proof (pile_size_spec (C v)). pose proof (pile_size_spec (D v)). lia.
  Qed.

  Lemma pile_le_critical C N v :
    configuration G C -> In (size C) (critical_sizes N) -> 0 <= N -> In v (vertices G) -> C v <= N.
  Proof.
    intros HC Hsize%critical_sizes_spec HN Hv. pose proof (pile_size_spec (C v)).
    enough (pile_size (C v) <= size C) by lia.
    apply (term_le_sum _ (fun v => pile_size (C v))); auto.
    intros u Hu%HC. pose proof (pile_size_spec (C u)). lia.
  Qed.

  Lemma remove_pebbles N C :
    0 <= N -> configuration G C -> N <= size C ->
    exists D, configuration G D /\ below G D C /\ In (size D) (critical_sizes N).
  Proof.
    intros HN. induction C as [C IH] using (induction_ltof1 _ (fun C => Z.to_nat (size C))).
    intros HC Hsize.
    destruct (in_dec Z.eq_dec (size C) (critical_sizes N)) as [|Hlarge]; [now exists C|].
    rewrite critical_sizes_spec in Hlarge.
    destruct (all_or_some (fun v => pile_size (C v) = 0) (fun v => 0 < C v) (vertices G))
      as [Hempty%sum_zero|(v & Hv & Hpile)].
    - intros v Hv%HC. pose proof (pile_size_spec (C v)). lia.
    - fold (size C) in Hempty. pose proof (pile_size_spec 0). lia.
    - set (C' u := C u - one_at v u).
      assert (size C' = size C + (pile_size (C' v) - pile_size (C v))).
      { apply (sum_change G (fun u => pile_size (C u)) (fun u => pile_size (C' u))); auto.
        intros. f_equal. unfold C'. compare_vertices; lia. }
      assert (C' v = C v - 1) by (unfold C'; compare_vertices; lia).
      pose proof (pile_size_spec (C v)). pose proof (pile_size_spec (C' v)).
      destruct (IH C') as (D & HD & Hbelow & HDsize); unfold ltof; try lia.
      + intros u Hu%HC. unfold C'. compare_vertices; lia.
      + exists D. repeat split; auto. intros u Hu%Hbelow. unfold C' in Hu. clear - Hu.
        compare_vertices; lia.
  Qed.

  (** What a proof of an upper bound shows at its root. *)
  Definition bounded t r N := forall C, configuration G C -> hopeless G t r C -> size C < N.

  Lemma bounded_solvable t r N C :
    In r (vertices G) -> bounded t r N -> configuration G C -> N <= size C -> solvable G t r C.
  Proof.
    intros Hr H HC Hsize. destruct (solvable_or_not G t r C HC) as [Hno|]; [|assumption].
    apply unsolvable_hopeless, H in Hno; auto. lia.
  Qed.
End Sizes.
