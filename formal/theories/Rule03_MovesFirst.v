(** Rule 3: apply an inequality to what some moves leave. Flows.v has the lemma behind it. *)

From Pebblecert Require Export Inequalities.

(** (u, v, k) is k moves from u to v. *)
Definition moves := list (vertex * vertex * Z).

Section Rule3.
  Variables (G : indexed) (t : Z) (r : vertex).

  Definition add_moves (E : table) '((u, v, k) : vertex * vertex * Z) :=
    provided (is_edge G u v && (0 <=? k)) (increase (increase E v k) u (- (k + k))).

  Definition effect_of : moves -> option table := repeat_step add_moves zeros.

  Lemma effect_of_spec ms E : effect_of ms = Some E -> effect G E.
  Proof.
    intros H. apply (repeat_step_keeps (fun E : table => effect G E)) in H;
      auto using no_effect, get_zeros.
    intros D [[u v] k] D' [Htests <-]%provided_spec HD. split_tests.
    apply (effect_moves G D _ u v k); auto using is_edge_spec; [lia|].
    intros. rewrite !get_increase. lia.
  Qed.

  Definition moves_first I ms :=
    let? D := effect_of ms in
    provided (everywhere G (keeps_parity (odd_weight I) D)) {|
      weight := weight I;
      odd_weight := odd_weight I;
      bound := bound I - dot G (weight I) D;
      needs := fun v => needs I v - D v
    |}.

  Lemma moves_first_valid I ms J : moves_first I ms = Some J -> valid G t r I -> valid G t r J.
  Proof.
    unfold moves_first. destruct (effect_of ms) as [D|] eqn:HD; [|easy].
    intros [Heven <-]%provided_spec HI C HC Hneeds. simpl in *.
    specialize (HI _ (hopeless_plus G t r C D HC (effect_of_spec ms D HD))).
    rewrite left_side_plus in HI by now apply everywhere_spec.
    apply Z.le_add_le_sub_r, HI. intros v Hv%Hneeds. lia.
  Qed.
End Rule3.
