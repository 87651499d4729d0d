(** Pebbling without an order of play. A flow is a multiset of moves. If it leaves no pile negative,
    moves can reach its result or a better one; this is the lemma of rule 3. So the other rules
    can add up moves as vectors, and never ask which comes first. *)

From Pebblecert Require Export Graphs.

Definition flow := list (vertex * vertex).
Definition outflow (F : flow) v := sum F (fun m => one_at (fst m) v).
Definition inflow (F : flow) v := sum F (fun m => one_at (snd m) v).
Definition net (F : flow) v := inflow F v - 2 * outflow F v.
Definition along (H : vertex -> vertex -> Prop) (F : flow) := forall u v, In (u, v) F -> H u v.

Lemma outflow_nonneg F v : 0 <= outflow F v.
Proof. apply sum_nonneg. intros. compare_vertices; lia. Qed.

Lemma inflow_nonneg F v : 0 <= inflow F v.
Proof. apply sum_nonneg. intros. compare_vertices; lia. Qed.

Lemma outflow_zero F u : (forall v, ~ In (u, v) F) -> outflow F u = 0.
Proof. intros H. apply sum_zero. intros [a b] Hm. simpl. compare_vertices; firstorder. Qed.

Lemma net_nil v : net [] v = 0.
Proof. reflexivity. Qed.

Lemma net_cons u v F x : net ((u, v) :: F) x = one_at v x - 2 * one_at u x + net F x.
Proof. unfold net, inflow, outflow. simpl. lia. Qed.

Lemma net_app F F' v : net (F ++ F') v = net F v + net F' v.
Proof. unfold net, inflow, outflow. rewrite !sum_app. lia. Qed.

Lemma along_app H F F' : along H F -> along H F' -> along H (F ++ F').
Proof. intros ? ? u v [|]%in_app_or; auto. Qed.

Section Flows.
  Variable G : indexed.

  (** To add over the vertices what comes or goes is to add over the moves. *)
  Lemma dot_flow (side : vertex * vertex -> vertex) w (F : flow) :
    (forall m, In m F -> In (side m) (vertices G)) ->
    dot G w (fun v => sum F (fun m => one_at (side m) v)) = sum F (fun m => w (side m)).
  Proof.
    induction F as [|m F IH]; simpl; intros H; [apply sum_zero; lia|].
    rewrite <- IH, <- (dot_one_at G w (side m)) by auto.
    unfold dot. rewrite <- sum_add. apply sum_ext. lia.
  Qed.

  Lemma dot_outflow w F : along (adjacent G) F -> dot G w (outflow F) = sum F (fun m => w (fst m)).
  Proof. intros H. apply dot_flow. now intros [u v] ?%H%adjacent_ends. Qed.

  Lemma dot_inflow w F : along (adjacent G) F -> dot G w (inflow F) = sum F (fun m => w (snd m)).
  Proof. intros H. apply dot_flow. now intros [u v] ?%H%adjacent_ends. Qed.

  Lemma flow_balance F : along (adjacent G) F -> pebbles G (inflow F) = pebbles G (outflow F).
  Proof.
    intros H. apply (Z.mul_reg_l _ _ 1); [lia|]. unfold pebbles. rewrite <- !sum_scale.
    exact (eq_trans (dot_inflow (fun _ => 1) F H) (eq_sym (dot_outflow (fun _ => 1) F H))).
  Qed.

  (** If no move of a flow can be played, each vertex must get back as many moves as it makes.
      Then none gets more, and the flow gains nothing. *)
  Lemma blocked_flow C F r :
    along (adjacent G) F -> configuration G (fun v => C v + net F v) -> In r (vertices G) ->
    (forall m, In m F -> C (fst m) < 2) -> net F r <= 0.
  Proof.
    unfold net. intros HF Hend Hr Hblocked.
    assert (Hback : below G (outflow F) (inflow F)).
    { intros u Hu%Hend. pose proof (inflow_nonneg F u). destruct (Z.lt_ge_cases (C u) 2); [lia|].
      rewrite outflow_zero; [lia|]. intros v Hm%Hblocked. simpl in Hm. lia. }
    pose proof (sum_gap _ _ _ r Hback Hr). pose proof (outflow_nonneg F r).
    pose proof (flow_balance F HF). unfold pebbles in *. lia.
  Qed.

  Variables (t : Z) (r : vertex).

  Lemma solvable_move C u v :
    adjacent G u v -> 2 <= C u -> solvable G t r (move C u v) -> solvable G t r C.
  Proof. intros ? ? (D & ? & ?). exists D. eauto using reachable. Qed.

  Lemma solvable_at_once C : t <= C r -> solvable G t r C.
  Proof. exists C. auto using no_move. Qed.

  Theorem flow_solves F : forall C,
    along (adjacent G) F -> configuration G (fun v => C v + net F v) -> In r (vertices G) ->
    t <= C r + net F r -> solvable G t r C.
  Proof.
    induction F as [F IH] using (induction_ltof1 _ (@length _)). intros C HF Hend Hr Ht.
    destruct (all_or_some (fun m => C (fst m) < 2) (fun m => 2 <= C (fst m)) F)
      as [Hblocked|([u v] & Hm & Hu)]; [lia| |].
    - apply solvable_at_once. pose proof (blocked_flow C F r HF Hend Hr Hblocked). lia.
    - apply (solvable_move C u v); auto. apply in_split in Hm as (F1 & F2 & ->).
      assert (Hsame : forall x, move C u v x + net (F1 ++ F2) x = C x + net (F1 ++ (u, v) :: F2) x).
      { intros. rewrite !net_app, net_cons. unfold move. lia. }
      apply (IH (F1 ++ F2)); rewrite ?Hsame; auto.
      + unfold ltof. rewrite !app_length. simpl. lia.
      + apply along_app; intros a b ?; auto with datatypes.
      + intros x. rewrite Hsame. apply Hend.
  Qed.

  (** No flow solves C. For a configuration that means unsolvable, but piles may be negative. *)
  Definition hopeless (C : vertex -> Z) :=
    In r (vertices G) /\
    forall F, along (adjacent G) F -> configuration G (fun v => C v + net F v) -> C r + net F r < t.

  Lemma unsolvable_hopeless C : In r (vertices G) -> ~ solvable G t r C -> hopeless C.
  Proof. split; auto. intros F ? ?. apply Z.nle_gt. eauto using flow_solves. Qed.

  Lemma hopeless_root C : hopeless C -> configuration G C -> C r < t.
  Proof.
    intros [_ H] HC. rewrite <- (Z.add_0_r (C r)). apply (H []); [easy|].
    intros v Hv%HC. rewrite net_nil. lia.
  Qed.

  (** E is the net change that some flow makes. *)
  Definition effect (E : vertex -> Z) := exists F, along (adjacent G) F /\ forall v, E v = net F v.

  Lemma no_effect E : (forall v, E v = 0) -> effect E.
  Proof. now exists []. Qed.

  Lemma effect_moves E E' u v k :
    effect E -> adjacent G u v -> 0 <= k ->
    (forall x, E' x = E x + k * (one_at v x - 2 * one_at u x)) -> effect E'.
  Proof.
    intros (F & HF & HE) Huv Hk HE'. exists (repeat (u, v) (Z.to_nat k) ++ F). split.
    - apply along_app; auto. intros a b [= -> ->]%repeat_spec. assumption.
    - intros x. rewrite HE', HE, net_app. rewrite <- (Z2Nat.id k Hk) at 1.
      induction (Z.to_nat k); cbn [repeat]; rewrite ?net_nil, ?net_cons; lia.
  Qed.

  (** Neither moves nor the removal of pebbles can give hope. *)
  Lemma hopeless_after C E D :
    hopeless C -> effect E -> below G D (fun v => C v + E v) -> hopeless D.
  Proof.
    intros [Hr HC] (F & HF & HE) HD. split; auto. intros F' HF' Hend.
    assert (Hle : below G (fun v => D v + net F' v) (fun v => C v + net (F ++ F') v)).
    { intros v Hv%HD. rewrite net_app, <- HE. lia. }
    apply (Z.le_lt_trans _ _ _ (Hle r Hr)), HC; [now apply along_app|].
    intros v Hv. exact (Z.le_trans _ _ _ (Hend v Hv) (Hle v Hv)).
  Qed.

  Lemma hopeless_plus C E : hopeless C -> effect E -> hopeless (fun v => C v + E v).
  Proof. intros HC HE. now apply (hopeless_after C E). Qed.

  Lemma hopeless_fewer C D : hopeless C -> below G D C -> hopeless D.
  Proof.
    intros HC HD. apply (hopeless_after C (fun _ => 0)); auto using no_effect. intros v Hv%HD. lia.
  Qed.

  Lemma hopeless_unsolvable C : configuration G C -> hopeless C -> ~ solvable G t r C.
  Proof.
    intros HC Hhopeless (D & Hreach & HD). induction Hreach as [C|C u v D Huv Hu _ IH].
    - pose proof (hopeless_root C Hhopeless HC). lia.
    - apply IH; auto using configuration_move. apply (hopeless_after C (net [(u, v)])); auto.
      + exists [(u, v)]. split; auto. now intros a b [[= <- <-]|[]].
      + intros x _. rewrite net_cons, net_nil. unfold move. lia.
  Qed.

  (** Each move loses a pebble, so a search decides; no appeal to the excluded middle is needed. *)
  Lemma solvable_or_not C : configuration G C -> ~ solvable G t r C \/ solvable G t r C.
  Proof.
    induction C as [C IH] using (induction_ltof1 _ (fun C => Z.to_nat (pebbles G C))). intros HC.
    destruct (Z.le_gt_cases t (C r)); [auto using solvable_at_once|].
    set (wins u v := 2 <= C u /\ solvable G t r (move C u v)).
    destruct (all_or_some (fun u => forall v, In v (neighbours G u) -> ~ wins u v)
      (fun u => exists v, In v (neighbours G u) /\ wins u v) (vertices G))
      as [Hnone|(u & _ & v & ?%neighbours_spec & ? & ?)].
    - intros u _. apply all_or_some. intros v Huv%neighbours_spec. unfold wins.
      destruct (Z.le_gt_cases 2 (C u)) as [Hu|]; [|left; lia].
      pose proof (configuration_move G C u v HC Hu) as Hnext.
      destruct (IH (move C u v)); try tauto.
      pose proof (sum_nonneg _ _ Hnext : 0 <= pebbles G _). pose proof (pebbles_move G C u v Huv).
      unfold ltof. lia.
    - left. intros (D & Hreach & HD). inversion Hreach as [|? u v ? Huv]; subst; [lia|].
      apply (Hnone u (proj1 (adjacent_ends G u v Huv)) v); [now apply neighbours_spec|].
      split; [|exists D]; auto.
    - eauto using solvable_move.
  Qed.
End Flows.
