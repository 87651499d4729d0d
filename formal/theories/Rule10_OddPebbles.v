(** Rule 10: relays. A vertex of `pairs_only` needs no more than [sweep] in rule 1 gives, and
    Leaves.v deals with odd piles at a leaf. *)

From Pebblecert Require Export Rule03_MovesFirst.

Definition relay := (list vertex * moves)%type.
Definition indicator (S : list vertex) v := if member v S then 1 else 0.

Section Rule10.
  Variables (G : indexed) (t : Z) (r : vertex).

  Section Relays.
    (** The odd weights before any relay: they are not 0 only on `pairs_only`. *)
    Variable q : vertex -> Z.

    (** Relays read parity in the first configuration, which other relays change. So while they
        are added, [odd] stands for that parity. It has to be the parity of C only where q counts.
        A vertex that some relay has [used] needs one pebble more if it is odd. *)
    Definition valid_for_relays '((J, used) : inequality * list vertex) := forall C odd,
      hopeless G t r C ->
      (forall v, In v (vertices G) ->
         (odd v = 0 \/ odd v = 1) /\ (q v = 0 \/ odd v = parity (C v)) /\
         needs J v + (if member v used then odd v else 0) <= C v) ->
      dot G (weight J) C + dot G (odd_weight J) odd <= bound J.

    Definition add_relay '((J, used) : inequality * list vertex) '((vs, ms) : relay) :=
      let? F := effect_of G ms in
      let in_set := tabulate (vertices G) (indicator vs) in
      let gain := dot G (weight J) F - dot G (odd_weight J) in_set in
      provided ((0 <=? gain)
                && everywhere G (fun v =>
                     if in_set v =? 1 then F v + 1 =? 0 else keeps_parity q F v))
        ({| weight := weight J;
            odd_weight := tabulate (vertices G) (fun v => odd_weight J v + gain * in_set v);
            bound := bound J + gain * (pebbles G in_set - 1);
            needs := fun v => needs J v + if in_set v =? 1 then 0 else Z.max 0 (- F v)
         |}, vs ++ used).

    Lemma add_relay_valid state next result :
      add_relay state next = Some result -> valid_for_relays state -> valid_for_relays result.
    Proof.
      destruct state as [J used], next as [vs ms]. unfold add_relay.
      destruct (effect_of G ms) as [F|] eqn:HF; [|easy].
      set (in_set := tabulate _ (indicator vs)). set (gain := _ - dot G _ in_set).
      intros [[Hgain Htest]%andb_prop <-]%provided_spec HJ C odd HC Hpiles. simpl in *.
      assert (Hset : forall v, In v (vertices G) ->
        in_set v = 0 /\ member v (vs ++ used) = member v used
        \/ in_set v = 1 /\ member v (vs ++ used) = true).
      { intros v Hv. unfold in_set. rewrite get_tabulate by assumption.
        rewrite member_app. unfold indicator. destruct (member v vs); auto. }
      clearbody in_set.
      replace (dot G (tabulate _ _) odd) with (dot G (odd_weight J) odd + gain * dot G in_set odd).
      2: { unfold dot. rewrite <- sum_scale, <- sum_add. apply sum_ext. intros.
           rewrite get_tabulate by assumption. ring. }
      assert (Hodd : below G (fun v => in_set v * odd v) in_set).
      { intros v Hv. destruct (Hpiles v Hv) as [Ho _], (Hset v Hv) as [[-> _]|[-> _]]; lia. }
      destruct (all_or_some (fun v => in_set v <= odd v) (fun v => odd v < in_set v) (vertices G))
        as [Hplayed|(v & Hv & Heven)]; [lia| |].
      - (* The whole set is odd, and the relay is played. *)
        assert (Hcount : dot G in_set odd <= pebbles G in_set) by now apply sum_le.
        enough (dot G (weight J) C + dot G (odd_weight J) odd + gain <= bound J) by nia.
        eapply Z.le_trans, (HJ (fun v => C v + F v) (fun v => odd v - in_set v)).
        + enough (dot G (weight J) C + dot G (odd_weight J) odd + dot G (weight J) F
            = dot G (weight J) (fun v => C v + F v)
              + dot G (odd_weight J) (fun v => odd v - in_set v)
              + dot G (odd_weight J) in_set) by lia.
          unfold dot. rewrite <- !sum_add. apply sum_ext. lia.
        + eauto using hopeless_plus, effect_of_spec.
        + intros v Hv. specialize (Hpiles v Hv). specialize (Hplayed v Hv).
          apply (everywhere_spec G) with (v := v) in Htest; auto. unfold keeps_parity, parity in *.
          clear - Hpiles Hplayed Htest Hset Hv.
          destruct (Hset v Hv) as [[E1 E2]|[E1 E2]]; rewrite E1, E2 in *; simpl in *;
            destruct (member v used); lia.
      - (* It is even at v, and the relay is not played. *)
        assert (Hcount : dot G in_set odd <= pebbles G in_set - 1).
        { pose proof (sum_gap _ _ _ v Hodd Hv) as Hgap. unfold dot, pebbles. simpl in Hgap.
          destruct (Hpiles v Hv) as [Ho _], (Hset v Hv) as [[E _]|[E _]]; rewrite E in *; lia. }
        enough (dot G (weight J) C + dot G (odd_weight J) odd <= bound J) by nia.
        apply HJ; auto. intros u Hu. specialize (Hpiles u Hu). clear - Hpiles Hset Hu.
        destruct (Hset u Hu) as [[E1 E2]|[E1 E2]]; rewrite E1, E2 in *; simpl in *;
          destruct (member u used); lia.
    Qed.
  End Relays.

  (** An odd pile that meets an even need has a pebble to spare. *)
  Definition with_relays I (relays : list relay) :=
    let? (J, used) := repeat_step (add_relay (odd_weight I)) (I, []) relays in
    let before := needs J in
    Some {| weight := weight J;
            odd_weight := odd_weight J;
            bound := bound J;
            needs := fun v => let n := before v in if member v used then n + parity n else n |}.

  Lemma with_relays_valid I relays K :
    with_relays I relays = Some K -> valid G t r I -> valid G t r K.
  Proof.
    unfold with_relays. destruct (repeat_step _ _ relays) as [[J used]|] eqn:HJ; [|easy].
    intros [= <-] HI.
    apply (repeat_step_keeps _ _ (add_relay_valid (odd_weight I))) in HJ.
    - intros C HC Hneeds. unfold left_side. rewrite sum_add. apply HJ; auto.
      intros v Hv%Hneeds. simpl in Hv. unfold parity in *. destruct (member v used); lia.
    - intros C odd HC Hpiles. simpl in Hpiles. eapply Z.le_trans, (HI C HC).
      + unfold dot. rewrite <- sum_add. apply sum_le. intros v (_ & [-> | ->] & _)%Hpiles; lia.
      + intros v Hv%Hpiles. lia.
  Qed.
End Rule10.
