(** For rule 11: a solvable configuration has a solution that makes no move out of the root, and
    keeps out of dead ends once their pairs have been moved out. *)

From Pebblecert Require Export Flows.

Section Solutions.
  Variables (G : indexed) (t : Z) (r : vertex).

  Definition allowed (folded : table) u v :=
    adjacent G u v /\ u <> r /\ marked folded u = false /\ marked folded v = false.

  (** A flow of allowed moves that leaves t pebbles on r, and no negative pile. *)
  Definition solution (C : vertex -> Z) folded F :=
    along (allowed folded) F /\ configuration G (fun v => C v - t * one_at r v + net F v).

  Definition fold '((C, folded) : table * table) '((v, u) : vertex * vertex) :=
    provided (is_edge G v u && negb (Pos.eqb v r)
              && forallb (fun x => Pos.eqb x u || marked folded x) (neighbours G v))
      (increase (increase C u (Z.div2 (C v))) v (- C v), set folded v 1).

  (** Take the moves between a dead end and its neighbour out of a flow. *)
  Lemma leave_out folded u v F :
    (forall x, adjacent G v x -> marked folded x = false -> x = u) -> along (allowed folded) F ->
    exists rest into out,
      along (allowed (set folded v 1)) rest /\ net rest v = 0 /\ 0 <= into /\
      forall x, net F x
                = net rest x + (into - 2 * out) * one_at v x + (out - 2 * into) * one_at u x.
  Proof.
    intros Honly. induction F as [|[a b] F IH]; intros HF; [now exists [], 0, 0|].
    destruct IH as (rest & into & out & Hrest & Hv & ? & Hnet);
      [intros ? ? ?; now apply HF, in_cons|].
    destruct (HF a b (in_eq _ _)) as (Hab & ? & Ha & Hb).
    destruct (Pos.eqb_spec a v) as [->|Hav]; [|destruct (Pos.eqb_spec b v) as [->|Hbv]].
    - exists rest, into, (out + 1). do 3 (split; [assumption|]).
      intros x. rewrite net_cons, Hnet, (Honly b) by assumption. lia.
    - exists rest, (into + 1), out. do 3 (split; [assumption || lia|]).
      intros x. rewrite net_cons, Hnet, (Honly a) by auto using adjacent_sym. lia.
    - exists ((a, b) :: rest), into, out. split; [|split; [|split]]; auto.
      + intros ? ? [[= <- <-]|]; auto. apply Pos.eqb_neq in Hav, Hbv.
        unfold allowed, marked. now rewrite !get_set, Hav, Hbv.
      + rewrite net_cons. clear Hnet. compare_vertices; (congruence || lia).
      + intros x. rewrite !net_cons, Hnet. lia.
  Qed.

  Definition has_solution '((C, folded) : table * table) := exists F, solution C folded F.

  Lemma fold_keeps_solution before step after :
    fold before step = Some after -> has_solution before -> has_solution after.
  Proof.
    destruct before as [C folded], step as [v u].
    intros [[[Hedge%is_edge_spec Hvr]%andb_prop Honly]%andb_prop <-]%provided_spec (F & HF & Hend).
    rewrite forallb_forall in Honly. destruct (adjacent_ends G v u Hedge) as (Hv & _ & Hvu).
    destruct (leave_out folded u v F) as (rest & into & out & Hrest & Hzero & ? & Hnet); auto.
    { intros x Hx%neighbours_spec%Honly Hopen. rewrite Hopen in Hx. lia. }
    exists rest. split; auto. intros x Hx%Hend. specialize (Hend v Hv). simpl in Hend.
    rewrite Hnet in Hx, Hend. rewrite !get_increase. clear Hnet. compare_vertices; lia.
  Qed.

  (** Moves, none of them out of r, can leave t pebbles on r. *)
  Inductive gathers : (vertex -> Z) -> Prop :=
  | gathered C : t <= C r -> gathers C
  | gathering C u v :
      adjacent G u v -> u <> r -> 2 <= C u -> gathers (move C u v) -> gathers C.

  Hypothesis root_is_vertex : In r (vertices G).

  (** A pebble that is lost from one vertex costs r at most one; a pebble on r is worth one. *)
  Lemma gathers_with_one_fewer C :
    gathers C -> forall D lost,
    below G (fun x => C x - one_at lost x + one_at r x) D -> gathers D.
  Proof.
    induction 1 as [C HC|C u v Huv Hur Hu _ IH]; intros D lost HD.
    - apply gathered. specialize (HD r root_is_vertex). simpl in HD. compare_vertices; lia.
    - destruct (Z.le_gt_cases 2 (D u)).
      + apply (gathering D u v); auto. apply (IH _ lost). intros x Hx%HD. unfold move. lia.
      + assert (lost = u) as ->.
        { specialize (HD u (proj1 (adjacent_ends G u v Huv))). simpl in HD. compare_vertices; lia. }
        apply (IH _ v). intros x Hx%HD. unfold move. compare_vertices; lia.
  Qed.

  Lemma solvable_gathers C : solvable G t r C -> gathers C.
  Proof.
    intros (D & Hreach & HD). induction Hreach as [|C u v D Huv Hu _ IH]; [now apply gathered|].
    destruct (Pos.eq_dec u r) as [->|]; [|eauto using gathering].
    apply (gathers_with_one_fewer _ (IH HD) _ v). intros x _. unfold move. compare_vertices; lia.
  Qed.

  Lemma solvable_solution C :
    solvable G t r C -> configuration G C -> exists F, solution C zeros F.
  Proof.
    intros H%solvable_gathers. induction H as [C Ht|C u v Huv Hur Hu _ IH]; intros HC.
    - exists []. split; [easy|]. intros v Hv%HC. rewrite net_nil. compare_vertices; lia.
    - destruct IH as (F & HF & Hend); [now apply configuration_move|].
      exists ((u, v) :: F). split.
      + intros a b [[= <- <-]|]; auto. unfold allowed, marked. now rewrite !get_zeros.
      + intros x Hx%Hend. rewrite net_cons. unfold move in Hx. lia.
  Qed.
End Solutions.
