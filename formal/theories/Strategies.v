(** A whole strategy: rules 1, 8, 3 and 10, in that order, give its inequality. *)

From Pebblecert Require Export Rule01_Strategies Rule03_MovesFirst Rule08_TopUps Rule10_OddPebbles.

(** What becomes of the odd pebble of a child. *)
Inductive odd_pebble := Stranded | PairsOnly | ToppedUp (ms : moves).
Record arc := { parent : vertex; child : vertex; arc_weight : Z; leftover : odd_pebble }.

(** The arcs come in the reverse of the order of the sweep, so parents are first. *)
Record strategy := { root_weight : Z; arcs : list arc; first_moves : moves; relays : list relay }.

Section Strategies.
  Variables (G : indexed) (t : Z) (r : vertex).

  Definition add_arc I a :=
    let? J := sweep G I (parent a) (child a) (arc_weight a) in
    match leftover a with
    | Stranded => Some (strand J (child a) (arc_weight a))
    | PairsOnly => Some J
    | ToppedUp ms => top_up G J (child a) (arc_weight a) ms
    end.

  Lemma add_arc_valid I a K : add_arc I a = Some K -> valid G t r I -> valid G t r K.
  Proof.
    unfold add_arc. destruct (sweep _ _ _ _ _) as [J|] eqn:HJ; [|easy]. intros HK HI.
    destruct (sweep_valid G t r _ _ _ _ _ HJ HI) as (? & ? & ?).
    destruct (leftover a); try injection HK as <-; eauto using strand_valid, top_up_valid.
  Qed.

  Definition inequality_of s :=
    let? root := root_only t r (root_weight s) in
    let? tree := repeat_step add_arc root (arcs s) in
    let? moved := moves_first G tree (first_moves s) in
    with_relays G moved (relays s).

  Theorem inequality_of_valid s I : inequality_of s = Some I -> valid G t r I.
  Proof.
    unfold inequality_of.
    destruct (root_only _ _ _) eqn:Hroot; [|easy].
    destruct (repeat_step _ _ _) eqn:Htree; [|easy].
    destruct (moves_first _ _ _) eqn:Hmoved; [|easy].
    apply (repeat_step_keeps _ _ add_arc_valid) in Htree;
      eauto using root_only_valid, moves_first_valid, with_relays_valid.
  Qed.
End Strategies.
