(** Rule 5: an automorphism takes moves to moves. *)

From Coq Require Import FMapPositive Permutation.
From Pebblecert Require Export Flows.

(** A map lists pairs (v, image of v). The other vertices stay fixed. *)
Definition vertex_map := list (vertex * vertex).
Record symmetry := { image : vertex -> vertex; preimage : vertex -> vertex }.

Definition function_of (pairs : vertex_map) : vertex -> vertex :=
  let stored := fold_left (fun m '(u, v) => PositiveMap.add u v m) pairs (PositiveMap.empty _) in
  fun v => lookup v stored v.

Definition symmetry_of (pairs : vertex_map) :=
  {| image := function_of pairs; preimage := function_of (map (fun '(u, v) => (v, u)) pairs) |}.

(** Symmetries are numbered from 1, and 0 is the identity. *)
Definition symmetries_of (maps : list vertex_map) := map symmetry_of ([] :: maps).

Section Rule5.
  Variable G : indexed.

  Record automorphism s : Prop := {
    image_inverse : forall v, In v (vertices G) -> preimage s (image s v) = v;
    image_vertices : Permutation (map (image s) (vertices G)) (vertices G);
    image_edges : forall u v, adjacent G u v -> adjacent G (image s u) (image s v)
  }.

  Definition is_automorphism s :=
    everywhere G (fun v => is_vertex G (image s v) && Pos.eqb (preimage s (image s v)) v)
    && forallb (fun '(u, v) => is_edge G (image s u) (image s v)) (edges G).

  Lemma is_automorphism_spec s : is_automorphism s = true -> automorphism s.
  Proof.
    intros [Hvertices Hedges]%andb_prop. rewrite forallb_forall in Hedges.
    pose proof (fun v Hv => andb_prop _ _ (everywhere_spec G _ Hvertices v Hv)) as Hv.
    assert (Hinverse : forall v, In v (vertices G) -> preimage s (image s v) = v).
    { now intros v [_ ?%Pos.eqb_eq]%Hv. }
    split; [assumption| |].
    - apply NoDup_Permutation_bis; [|now rewrite map_length|].
      + apply (NoDup_map_inv (preimage s)).
        rewrite map_map, (map_ext_in _ _ _ Hinverse), map_id. apply is_simple.
      + now intros ? (v & <- & [?%is_vertex_spec _]%Hv)%in_map_iff.
    - intros u v [H%Hedges|H%Hedges]; auto using is_edge_spec, adjacent_sym.
  Qed.

  Variable s : symmetry.
  Hypothesis Hs : automorphism s.

  Lemma image_vertex v : In v (vertices G) -> In (image s v) (vertices G).
  Proof. intros. now apply (Permutation_in _ (image_vertices s Hs)), in_map. Qed.

  Lemma sum_image f : sum (vertices G) (fun v => f (image s v)) = sum (vertices G) f.
  Proof. rewrite <- sum_map. apply sum_permutation, Hs. Qed.

  Lemma one_at_image u v :
    In u (vertices G) -> In v (vertices G) -> one_at (image s u) (image s v) = one_at u v.
  Proof. intros ?%(image_inverse s Hs) ?%(image_inverse s Hs). compare_vertices; congruence. Qed.

  Theorem hopeless_image t r C :
    In r (vertices G) -> hopeless G t (image s r) C -> hopeless G t r (fun v => C (image s v)).
  Proof.
    intros Hr [_ HC]. split; auto. intros F HF Hend.
    set (carry := map (fun '(u, v) => (image s u, image s v))).
    assert (Hnet : forall x, In x (vertices G) -> net (carry F) (image s x) = net F x).
    { intros x Hx. clear Hend. induction F as [|[u v] F IH]; [reflexivity|]. simpl.
      destruct (adjacent_ends G u v) as (? & ? & _); [apply HF, in_eq|].
      rewrite !net_cons, !one_at_image, IH; auto. intros a b ?. now apply HF, in_cons. }
    rewrite <- Hnet by assumption. apply HC.
    - intros ? ? ([u v] & [= <- <-] & ?)%in_map_iff. auto using image_edges.
    - intros ? (v & <- & Hv)%(Permutation_in _ (Permutation_sym (image_vertices s Hs)))%in_map_iff.
      rewrite Hnet; auto.
  Qed.
End Rule5.
