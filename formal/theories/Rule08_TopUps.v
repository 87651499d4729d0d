(** Rule 8: if v has an odd pile, moves bring it one more pebble, so that none is stranded.
    What they may spend joins the needs. [sweep] refuses a vertex with needs, and that is the
    specification's test of turns. *)

From Pebblecert Require Export Rule03_MovesFirst.

Section Rule8.
  Variables (G : indexed) (t : Z) (r : vertex).

  Definition top_up I v x ms :=
    let? E := effect_of G ms in
    let p := increase (odd_weight I) v x in
    provided ((E v =? 1) && everywhere G (keeps_parity p E)) {|
      weight := weight I;
      odd_weight := p;
      bound := bound I + Z.max 0 (- dot G (weight I) E);
      needs := fun u => needs I u + Z.max 0 (- E u)
    |}.

  Lemma top_up_valid I v x ms J :
    top_up I v x ms = Some J -> valid G t r I -> In v (vertices G) -> valid G t r J.
  Proof.
    unfold top_up. destruct (effect_of G ms) as [E|] eqn:HE; [|easy].
    intros [[Hone Heven]%andb_prop <-]%provided_spec HI Hv C HC Hneeds. simpl in *.
    destruct (parity_cases (C v)) as [Hpile|Hpile].
    - rewrite left_side_odd_weight, Hpile by assumption.
      enough (below G (needs I) C) as ?%(HI C HC) by lia. intros u Hu%Hneeds. lia.
    - pose proof (left_side_plus G (weight I) _ C E (everywhere_spec G _ Heven)) as Hafter.
      rewrite left_side_odd_weight in Hafter by assumption.
      replace (parity (C v + E v)) with 0 in Hafter by (unfold parity in *; lia).
      specialize (HI _ (hopeless_plus G t r C E HC (effect_of_spec G ms E HE))).
      enough (below G (needs I) (fun u => C u + E u)) as ?%HI by lia. intros u Hu%Hneeds. lia.
  Qed.
End Rule8.
