(** An upper bound at all the roots of a claim: proofs at some, carried to the rest by rule 5. *)

From Pebblecert Require Export Rule04_Cases.

(** A hint (v, g) says to carry the bound at v along symmetry g. *)
Record upper_evidence := {
  upper_proofs : list upper_proof;
  graph_symmetries : list vertex_map;
  orbit_hints : list (vertex * nat)
}.

Section Orbits.
  Variables (G : indexed) (count_occupied : bool) (t N : Z).

  Definition all_bounded (done : table) :=
    forall r, marked done r = true -> In r (vertices G) /\ bounded G count_occupied t r N.

  Lemma bounded_image s r :
    automorphism G s -> In r (vertices G) ->
    bounded G count_occupied t r N -> bounded G count_occupied t (image s r) N.
  Proof.
    intros Hs Hr H C HC Hhopeless. unfold size. rewrite <- (sum_image G s Hs).
    apply (H (fun v => C (image s v))); [|now apply hopeless_image].
    intros v Hv. now apply HC, image_vertex.
  Qed.

  Definition follow_hint symmetries done '((r, number) : vertex * nat) :=
    let? s := nth_error symmetries number in provided (marked done r) (set done (image s r) 1).

  Lemma follow_hint_sound symmetries :
    forallb (is_automorphism G) symmetries = true ->
    forall done hint more,
    follow_hint symmetries done hint = Some more -> all_bounded done -> all_bounded more.
  Proof.
    rewrite forallb_forall. intros Hsymmetries done [r number] more. simpl.
    destruct (nth_error _ _) as [s|] eqn:Hs; [|easy].
    apply nth_error_In, Hsymmetries, is_automorphism_spec in Hs.
    intros [Hr <-]%provided_spec Hdone v. unfold marked. rewrite get_set.
    destruct (Pos.eqb_spec v (image s r)) as [->|]; [|apply Hdone].
    destruct (Hdone r Hr). auto using image_vertex, bounded_image.
  Qed.

  Definition check_upper root e :=
    let symmetries := symmetries_of (graph_symmetries e) in
    let proved := marks (map upper_root (upper_proofs e)) in
    forallb (is_automorphism G) symmetries
    && match repeat_step (follow_hint symmetries) proved (orbit_hints e) with
       | Some done => forallb (marked done) (roots G root)
       | None => false
       end
    && forallb (fun p => (upper p <=? N) && check_upper_proof G count_occupied t p)
         (upper_proofs e).

  Theorem check_upper_sound root e r C :
    check_upper root e = true -> In r (roots G root) ->
    configuration G C -> N <= size G count_occupied C -> solvable G t r C.
  Proof.
    intros [[Hsymmetries Hroots]%andb_prop Hproofs]%andb_prop Hr.
    destruct (repeat_step _ _ _) as [done|] eqn:Hdone; [|easy].
    rewrite forallb_forall in Hroots, Hproofs.
    apply (repeat_step_keeps _ _ (follow_hint_sound _ Hsymmetries)) in Hdone.
    - destruct (Hdone r (Hroots r Hr)). now apply bounded_solvable.
    - intros v (p & <- & Hin)%marks_spec%in_map_iff.
      apply Hproofs, andb_prop in Hin as [? [? Hp]%check_upper_proof_sound].
      split; auto. intros D HD ?%Hp; [lia | assumption].
  Qed.
End Orbits.
