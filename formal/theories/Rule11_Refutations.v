(** Rule 11: a tree of cases, on the numbers of moves out of the vertices, shows that no flow
    solves a configuration. With rule 6's lemma, that is a lower bound. *)

From Pebblecert Require Export Sizes Solutions.

Inductive refutation :=
| SplitMoves (v : vertex) (k : Z) (more fewer : refutation)
| Multipliers (y z : list (vertex * Z)).

(** A fold (v, u) gives the pairs of the dead end v to its last neighbour u. *)
Record lower_evidence := {
  lower_root : vertex;
  piles : list (vertex * Z);
  folds : list (vertex * vertex);
  refuted_by : refutation
}.

Section Rule11.
  Variables (G : indexed) (t : Z) (r : vertex).
  Notation solution := (solution G t r).

  Variables (C folded : table).
  Definition surplus v := C v - t * one_at r v.

  Definition best_neighbour (f : vertex -> Z) u :=
    fold_right (fun v best => Z.max (f v) best) 0 (neighbours G u).

  Lemma best_neighbour_spec f u v : adjacent G u v -> f v <= best_neighbour f u.
  Proof.
    intros H%neighbours_spec. unfold best_neighbour.
    induction (neighbours G u); [easy|]. destruct H as [->|?%IHl]; simpl; lia.
  Qed.

  Definition check_multipliers (y z lo hi : table) :=
    let share u :=
      let gain := best_neighbour (fun v => y v + z v) u - 2 * y u - z u in
      y u * surplus u + z u * Z.div2 (surplus u) + gain * (if 0 <? gain then hi u else lo u) in
    is_below G zeros y && is_below G zeros z && (sum (vertices G) share <? 0).

  Definition in_box (lo hi : table) F := below G lo (outflow F) /\ below G (outflow F) hi.

  (** At each vertex, 2 out <= h + in, and so out <= floor(h/2) + in. Add y times the first and
      z times the second. A move brings y + z of its end, which is at most the best neighbour's. *)
  Lemma check_multipliers_sound y z lo hi F :
    solution C folded F -> in_box lo hi F -> check_multipliers y z lo hi <> true.
  Proof.
    intros [HF Hend] [Hlo Hhi] [[Hy%is_below_spec Hz%is_below_spec]%andb_prop Hsum]%andb_prop.
    assert (Hedges : along (adjacent G) F) by now intros u v []%HF.
    set (f v := y v + z v) in *.
    assert (Hmoves : dot G f (inflow F) <= dot G (best_neighbour f) (outflow F)).
    { rewrite dot_inflow, dot_outflow by assumption. apply sum_le. intros [u v] ?.
      now apply best_neighbour_spec, Hedges. }
    apply Z.ltb_lt, Z.nle_gt in Hsum. apply Hsum.
    apply (Z.add_le_mono_r _ _ (dot G f (inflow F))), (Z.le_trans _ _ _ Hmoves).
    unfold dot. rewrite <- sum_add. apply sum_le. intros u Hu.
    specialize (Hy u Hu). specialize (Hz u Hu). rewrite get_zeros in Hy, Hz.
    specialize (Hlo u Hu). specialize (Hhi u Hu). specialize (Hend u Hu). simpl in Hend.
    fold (surplus u) in Hend. unfold net in Hend. pose proof (inflow_nonneg F u).
    set (gain := best_neighbour f u - 2 * y u - z u).
    assert (gain * outflow F u <= gain * (if 0 <? gain then hi u else lo u))
      by (clearbody gain; clear - Hlo Hhi; destruct (0 <? gain) eqn:?; nia).
    assert (0 <= y u * (surplus u + inflow F u - 2 * outflow F u))
      by (apply Z.mul_nonneg_nonneg; lia).
    assert (0 <= z u * (Z.div2 (surplus u) + inflow F u - outflow F u))
      by (apply Z.mul_nonneg_nonneg; lia).
    change (f u) with (y u + z u). generalize dependent (Z.div2 (surplus u)). subst gain. lia.
  Qed.

  Fixpoint check_refutation tree lo hi :=
    match tree with
    | SplitMoves v k more fewer =>
        check_refutation more (set lo v (k + 1)) hi && check_refutation fewer lo (set hi v k)
    | Multipliers y z => check_multipliers (table_of y) (table_of z) lo hi
    end.

  Lemma check_refutation_sound F tree : forall lo hi,
    solution C folded F -> in_box lo hi F -> check_refutation tree lo hi <> true.
  Proof.
    induction tree as [v k more IHmore fewer IHfewer|y z]; simpl; intros lo hi HF Hbox;
      [|eauto using check_multipliers_sound].
    destruct Hbox. intros [Hmore Hfewer]%andb_prop.
    destruct (Z.le_gt_cases (outflow F v) k);
      [revert Hfewer; apply IHfewer | revert Hmore; apply IHmore]; auto;
      split; auto; intros u Hu; rewrite get_set; destruct (Pos.eqb_spec u v); subst; auto; lia.
  Qed.

  Definition first_hi :=
    let total := pebbles G C in
    tabulate (vertices G) (fun v => if Pos.eqb v r || marked folded v then 0 else total).

  (** Each move loses a pebble, so no vertex makes more than |C|. *)
  Lemma solution_in_first_box F : 0 <= t -> solution C folded F -> in_box zeros first_hi F.
  Proof.
    intros Ht [HF Hend]. split; intros v Hv; [rewrite get_zeros; apply outflow_nonneg|].
    unfold first_hi. rewrite get_tabulate by assumption. destruct (_ || _) eqn:Hstill.
    { rewrite outflow_zero; [easy|]. intros u (_ & ? & Hv' & _)%HF. rewrite Hv' in Hstill. lia. }
    assert (Hedges : along (adjacent G) F) by now intros a b []%HF.
    assert (outflow F v <= pebbles G (outflow F)) by (apply term_le_sum; auto using outflow_nonneg).
    enough (2 * pebbles G (outflow F) <= pebbles G C + pebbles G (inflow F))
      by (pose proof (flow_balance G F Hedges); lia).
    unfold pebbles. rewrite <- sum_scale, <- sum_add. apply sum_le. intros u Hu%Hend.
    unfold net in Hu. compare_vertices; lia.
  Qed.
End Rule11.

Definition refutes (G : indexed) t r C e :=
  match repeat_step (fold G r) (C, zeros) (folds e) with
  | Some (rest, folded) =>
      check_refutation G t r rest (refuted_by e) zeros (first_hi G r rest folded)
  | None => false
  end.

Theorem refutes_sound (G : indexed) t r (C : table) e :
  0 <= t -> In r (vertices G) -> configuration G C -> refutes G t r C e = true ->
  ~ solvable G t r C.
Proof.
  unfold refutes. intros Ht Hr HC.
  destruct (repeat_step _ _ _) as [[rest folded]|] eqn:Hfolds; [|easy].
  intros H Hsolvable. apply (repeat_step_keeps _ _ (fold_keeps_solution G t r)) in Hfolds as [F HF].
  - revert H. apply (check_refutation_sound G t r rest folded F); eauto using solution_in_first_box.
  - now apply solvable_solution.
Qed.

(** An unsolvable configuration of size at least L - 1, at a root of the claim. *)
Definition check_lower (G : indexed) count_occupied t root L e :=
  let r := lower_root e in
  let C := table_of (piles e) in
  (0 <=? t) && is_vertex G r && member r (roots G root) && is_below G (fun _ => 0) C
  && (L - 1 <=? size G count_occupied C) && refutes G t r C e.

Theorem check_lower_sound (G : indexed) count_occupied t root L e :
  check_lower G count_occupied t root L e = true ->
  exists r C, In r (roots G root) /\ configuration G C /\ ~ solvable G t r C
              /\ L - 1 <= size G count_occupied C.
Proof.
  unfold check_lower. intros H. split_tests. exists (lower_root e), (table_of (piles e)).
  assert (configuration G (table_of (piles e))) by now apply (is_below_spec G (fun _ => 0)).
  repeat split; [now apply member_spec | assumption | | lia].
  eapply refutes_sound; eauto using is_vertex_spec. lia.
Qed.
