(** A graph that has been tested to be simple, with an index of its vertices and neighbours. *)

From Coq Require Import FMapPositive.
From Pebblecert Require Export Tables.

Record indexed := {
  graph_of :> graph;
  is_vertex : vertex -> bool;
  neighbours : vertex -> list vertex;
  is_simple : simple graph_of;
  is_vertex_spec : forall v, is_vertex v = true -> In v (vertices graph_of);
  neighbours_spec : forall u v, In v (neighbours u) <-> adjacent graph_of u v
}.

Definition marks (l : list vertex) := tabulate l (fun _ => 1).
Definition marked (T : table) v := T v =? 1.

Lemma marks_spec l v : marked (marks l) v = true -> In v l.
Proof.
  unfold marked, marks. induction l as [|u l IH]; simpl; [now rewrite get_zeros|].
  rewrite get_set. destruct (Pos.eqb_spec v u); auto.
Qed.

Fixpoint distinct (l : list vertex) :=
  match l with [] => true | v :: rest => negb (member v rest) && distinct rest end.

Lemma distinct_spec l : distinct l = true -> NoDup l.
Proof.
  induction l; simpl; intros; split_tests; constructor; auto.
  rewrite <- member_spec. now destruct (member _ _).
Qed.

Definition link (lists : PositiveMap.t (list vertex)) u v :=
  PositiveMap.add u (v :: lookup [] lists u) lists.
Definition link_all (es : list (vertex * vertex)) lists :=
  fold_left (fun lists '(u, v) => link (link lists u v) v u) es lists.

Lemma link_spec lists a b u v :
  In v (lookup [] (link lists a b) u) <-> (a, b) = (u, v) \/ In v (lookup [] lists u).
Proof.
  unfold link. rewrite lookup_add, pair_equal_spec.
  destruct (Pos.eqb_spec u a); subst; simpl; intuition congruence.
Qed.

Lemma link_all_spec es u v : forall lists,
  In v (lookup [] (link_all es lists) u)
  <-> In (u, v) es \/ In (v, u) es \/ In v (lookup [] lists u).
Proof.
  induction es as [|[a b] es IH]; simpl; intros; [tauto|].
  rewrite IH, !link_spec, !pair_equal_spec. tauto.
Qed.

Definition neighbour_lists G := link_all (edges G) (PositiveMap.empty _).

Lemma neighbour_lists_spec G u v : In v (lookup [] (neighbour_lists G) u) <-> adjacent G u v.
Proof. unfold neighbour_lists, adjacent. rewrite link_all_spec, lookup_empty. simpl. tauto. Qed.

Definition test_simple G :=
  let known := marked (marks (vertices G)) in
  distinct (vertices G)
  && forallb (fun '(u, v) => known u && known v && negb (Pos.eqb u v)) (edges G).

Lemma test_simple_spec G : test_simple G = true -> simple G.
Proof.
  intros [Hvertices Hedges]%andb_prop. rewrite forallb_forall in Hedges.
  split; [now apply distinct_spec|].
  intros u v [H%Hedges|H%Hedges]; split_tests; (split; [now apply marks_spec | lia]).
Qed.

Definition index G (passed : test_simple G = true) : indexed := {|
  graph_of := G;
  is_vertex := marked (marks (vertices G));
  neighbours := lookup [] (neighbour_lists G);
  is_simple := test_simple_spec G passed;
  is_vertex_spec := marks_spec (vertices G);
  neighbours_spec := neighbour_lists_spec G
|}.

Section Facts.
  Variable G : indexed.

  Definition is_edge u v := member v (neighbours G u).
  Definition everywhere (test : vertex -> bool) := forallb test (vertices G).
  Definition below (C D : vertex -> Z) := forall v, In v (vertices G) -> C v <= D v.
  Definition is_below (C D : vertex -> Z) := everywhere (fun v => C v <=? D v).
  Definition dot (w C : vertex -> Z) := sum (vertices G) (fun v => w v * C v).

  Lemma is_edge_spec u v : is_edge u v = true -> adjacent G u v.
  Proof. now intros H%member_spec%neighbours_spec. Qed.

  Lemma everywhere_spec test :
    everywhere test = true -> forall v, In v (vertices G) -> test v = true.
  Proof. apply forallb_forall. Qed.

  Lemma is_below_spec C D : is_below C D = true -> below C D.
  Proof. intros H v Hv. now apply Z.leb_le, (everywhere_spec _ H). Qed.

  Lemma adjacent_sym u v : adjacent G u v -> adjacent G v u.
  Proof. unfold adjacent. tauto. Qed.

  Lemma adjacent_ends u v : adjacent G u v -> In u (vertices G) /\ In v (vertices G) /\ u <> v.
  Proof.
    intros H. destruct (is_simple G) as [_ Hends].
    pose proof (Hends _ _ H). pose proof (Hends _ _ (adjacent_sym _ _ H)). tauto.
  Qed.

  Lemma dot_one_at w v : In v (vertices G) -> dot w (one_at v) = w v.
  Proof. apply sum_one_at, is_simple. Qed.

  (** A sum changes by as much as its one changed term. *)
  Lemma sum_change f g v :
    In v (vertices G) -> (forall u, In u (vertices G) -> u <> v -> g u = f u) ->
    sum (vertices G) g = sum (vertices G) f + (g v - f v).
  Proof.
    intros Hv H. rewrite <- (dot_one_at (fun u => g u - f u) v Hv). unfold dot.
    rewrite <- sum_add. apply sum_ext. intros u Hu. specialize (H u Hu). compare_vertices; lia.
  Qed.

  Lemma dot_move w C u v : adjacent G u v -> dot w (move C u v) = dot w C - 2 * w u + w v.
  Proof.
    intros (Hu & Hv & _)%adjacent_ends.
    enough (dot w (move C u v) + 2 * dot w (one_at u) = dot w C + dot w (one_at v)) as H
      by (rewrite !dot_one_at in H by assumption; lia).
    unfold dot, move. rewrite <- sum_scale, <- !sum_add. apply sum_ext. lia.
  Qed.

  Lemma pebbles_move C u v : adjacent G u v -> pebbles G (move C u v) = pebbles G C - 1.
  Proof.
    intros H%(dot_move (fun _ => 1) C). unfold dot in H. rewrite !sum_scale in H.
    change (sum (vertices G)) with (pebbles G) in H.
    change (1 * pebbles G (move C u v) = 1 * pebbles G C - 2 * 1 + 1) in H. lia.
  Qed.

  Lemma configuration_move C u v : configuration G C -> 2 <= C u -> configuration G (move C u v).
  Proof. intros HC Hu x Hx%HC. unfold move. compare_vertices; lia. Qed.
End Facts.
