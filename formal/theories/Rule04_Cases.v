(** Rule 4: a tree of cases bounds the size of the unsolvable configurations at one root. *)

From Pebblecert Require Export Leaves Rule02_Coverings Rule09_SymmetryInCases Strategies.

(** A term holds its strategy, which other terms may share, and the number of its symmetry. *)
Record term := { multiplier : Z; term_strategy : strategy; term_symmetry : nat }.

Inductive cases :=
| Split (v : vertex) (k : Z) (more fewer : cases)
| Terms (terms : list term)
| Image (v : vertex) (k : Z) (symmetry_number : nat).

Record upper_proof := {
  upper_root : vertex; upper : Z; root_symmetries : list vertex_map; upper_cases : cases
}.

Section Rule4.
  Variables (G : indexed) (count_occupied : bool) (t : Z).

  Section Tree.
    Variables (r : vertex) (N : Z) (symmetries : list symmetry).
    Hypothesis symmetries_fix_root : forall s, In s symmetries -> fixes_root G r s.
    Notation counterexample := (counterexample G count_occupied t r N).
    Notation clear_above := (clear_above G count_occupied t r N).

    Definition add_term total x :=
      let? s := nth_error symmetries (term_symmetry x) in
      let? J := inequality_of G t r (term_strategy x) in
      add_multiple G total (multiplier x) (carry G s J).

    Lemma add_term_valid total x K :
      add_term total x = Some K -> valid G t r total -> valid G t r K.
    Proof.
      unfold add_term. destruct (nth_error _ _) eqn:Hs; [|easy].
      destruct (inequality_of _ _ _ _) eqn:HJ; [|easy]. apply nth_error_In in Hs.
      eauto using add_multiple_valid, carry_valid, inequality_of_valid.
    Qed.

    Definition check_leaf terms (lo hi : table) :=
      match repeat_step add_term empty_sum terms with
      | Some total =>
          is_below G zeros lo && is_below G (needs total) lo
          && forallb (rules_out G count_occupied total lo hi) (critical_sizes count_occupied N)
      | None => false
      end.

    (** Every box that is reached has this property; see the proof of rule 9. *)
    Definition capped (lo hi : table) := forall C, counterexample C -> below G lo C -> below G C hi.

    Lemma check_leaf_sound terms lo hi :
      check_leaf terms lo hi = true -> capped lo hi -> clear_above lo.
    Proof.
      unfold check_leaf. destruct (repeat_step _ _ _) as [total|] eqn:Htotal; [|easy].
      apply (repeat_step_keeps _ _ add_term_valid) in Htotal; [|apply empty_sum_valid].
      intros [[H0%is_below_spec ?%is_below_spec]%andb_prop Hout]%andb_prop Hcapped C HC Hlo.
      specialize (Hcapped C HC Hlo). destruct HC as (_ & ? & Hsize).
      rewrite forallb_forall in Hout. apply Hout in Hsize.
      rewrite (rules_out_spec G count_occupied t r) in Hsize; try easy.
      intros v Hv%H0. now rewrite get_zeros in Hv.
    Qed.

    (** [closed] has the split and the lo of each first case on the way to this box. *)
    Fixpoint check_cases tree (lo hi : table) (closed : list (vertex * Z * table)) :=
      match tree with
      | Split v k more fewer =>
          let raised := set lo v (k + 1) in
          (lo v <=? k) && check_cases more raised hi closed
          && check_cases fewer lo (set hi v k) ((v, k, raised) :: closed)
      | Terms terms => check_leaf terms lo hi
      | Image v k number =>
          match nth_error symmetries number with
          | Some s =>
              existsb (fun '(u, j, L) => Pos.eqb u v && (j =? k)
                         && is_below G (get L) (fun x => lo (image s x))) closed
          | None => false
          end
      end.

    Lemma check_cases_sound tree : forall lo hi closed,
      check_cases tree lo hi closed = true -> capped lo hi ->
      (forall case : vertex * Z * table, In case closed -> clear_above (snd case)) ->
      clear_above lo.
    Proof.
      induction tree as [v k more IHmore fewer IHfewer|terms|v k number];
        simpl; intros lo hi closed H Hcapped Hclosed.
      - apply andb_prop in H as [[Hk Hmore]%andb_prop Hfewer].
        assert (Hfirst : clear_above (set lo v (k + 1))).
        { apply (IHmore _ _ _ Hmore); auto. intros C HC Hlo. apply Hcapped; auto.
          intros u Hu%Hlo. rewrite get_set in Hu. destruct (Pos.eqb_spec u v); subst; lia. }
        apply (IHfewer _ _ _ Hfewer); [|intros case [<-|]; auto].
        intros C HC Hlo u Hu. rewrite get_set.
        destruct (Pos.eqb_spec u v) as [->|]; [|now apply Hcapped].
        apply Z.nlt_ge. intros Hmany. apply (Hfirst C HC). intros x Hx%Hlo. rewrite get_set.
        destruct (Pos.eqb_spec x v); subst; lia.
      - eauto using check_leaf_sound.
      - destruct (nth_error _ _) as [s|] eqn:Hs; [|easy]. apply nth_error_In in Hs.
        apply existsb_exists in H as ([[u j] L] & HL%Hclosed & [_ ?%is_below_spec]%andb_prop).
        eauto using clear_image.
    Qed.
  End Tree.

  Definition check_upper_proof p :=
    let r := upper_root p in
    let symmetries := symmetries_of (root_symmetries p) in
    let hi := set (tabulate (vertices G) (fun _ => upper p)) r (t - 1) in
    is_vertex G r && (0 <=? upper p)
    && forallb (fun s => is_automorphism G s && Pos.eqb (image s r) r) symmetries
    && check_cases r (upper p) symmetries (upper_cases p) zeros hi [].

  Theorem check_upper_proof_sound p :
    check_upper_proof p = true ->
    In (upper_root p) (vertices G) /\ bounded G count_occupied t (upper_root p) (upper p).
  Proof.
    intros [[[Hr%is_vertex_spec HN%Z.leb_le]%andb_prop Hsymmetries]%andb_prop Htree]%andb_prop.
    split; auto. intros C HC Hhopeless. apply Z.nle_gt. intros Hlarge.
    destruct (remove_pebbles G count_occupied _ C HN HC Hlarge) as (D & HD & Hbelow & Hsize).
    refine (check_cases_sound _ _ _ _ _ _ _ _ Htree _ _ D _ _); try easy.
    - rewrite forallb_forall in Hsymmetries.
      now intros s [?%is_automorphism_spec ?%Pos.eqb_eq]%Hsymmetries%andb_prop.
    - intros X (HX & Hroot%hopeless_root & ?) _ v Hv; auto. rewrite get_set, get_tabulate by auto.
      destruct (Pos.eqb_spec v (upper_root p)) as [->|]; [lia | eauto using pile_le_critical].
    - split; [|split]; eauto using hopeless_fewer.
    - intros v Hv. rewrite get_zeros. auto.
  Qed.
End Rule4.
