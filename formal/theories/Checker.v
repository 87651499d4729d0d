(** The checker: a graph, a claim, and evidence that nobody has to trust. *)

From Coq Require Import Sumbool.
From Pebblecert Require Export Orbits Rule11_Refutations.

(** The 2-pebbling property is settled through a bound p on the pebbling number. *)
Inductive evidence :=
| ForAtMost (e : upper_evidence)
| ForAtLeast (e : lower_evidence)
| ForTwoPebbling (p : Z) (at_least_p : lower_evidence) (two_reach : upper_evidence)
| AgainstTwoPebbling (p : Z) (at_most_p : upper_evidence) (two_fail : lower_evidence).

Section Claims.
  Variable G : indexed.

  Lemma at_most_sound t root N e :
    check_upper G false t N root e = true -> holds G (AtMost t root N).
  Proof. intros H r C Hr HC HN. now apply (check_upper_sound G false t N root e). Qed.

  Lemma at_least_sound t root L e :
    check_lower G false t root L e = true -> holds G (AtLeast t root L).
  Proof.
    intros (r & C & Hr & HC & Hno & Hsize)%check_lower_sound N HN. rewrite size_spec in Hsize.
    apply Z.nlt_ge. intros Hsmall. apply Hno, HN; auto. lia.
  Qed.

  Lemma two_pebbling_sound p e :
    holds G (AtLeast 1 None p) -> check_upper G true 2 (2 * p + 1) None e = true -> two_pebbling G.
  Proof.
    intros Hp H number [Hnumber%Hp _] r C Hr HC Hsize.
    apply (check_upper_sound _ _ _ _ _ _ r C H Hr HC). rewrite size_spec. lia.
  Qed.

  (** The empty configuration is unsolvable. *)
  Lemma suffices_positive r N : In r (vertices G) -> suffices G 1 None N -> 0 < N.
  Proof.
    intros Hr HN. apply Z.nle_gt. intros Hsmall.
    destruct (HN r (fun _ => 0) Hr) as (D & Hreach & HD); [easy | |inversion Hreach; subst; lia].
    unfold pebbles. now rewrite sum_zero.
  Qed.

  (** If the property held, no N <= p could be the least that suffices. *)
  Lemma not_two_pebbling_sound p e :
    holds G (AtMost 1 None p) -> check_lower G true 2 None (2 * p + 2) e = true -> ~ two_pebbling G.
  Proof.
    intros Hp (r & C & Hr & HC & Hno & Hsize)%check_lower_sound Hproperty.
    rewrite size_spec in Hsize. simpl in Hp. revert Hp Hsize.
    induction p as [p IH] using (induction_ltof1 _ Z.to_nat). intros Hp Hsize.
    apply Hno, (Hproperty p); auto; [|lia]. split; auto. intros N HN.
    apply Z.nlt_ge. intros Hless. pose proof (suffices_positive r N Hr HN).
    apply (IH N); auto; unfold ltof; lia.
  Qed.

  Definition check_claim c e :=
    match c, e with
    | AtMost t root N, ForAtMost e => check_upper G false t N root e
    | AtLeast t root L, ForAtLeast e => check_lower G false t root L e
    | TwoPebbling true, ForTwoPebbling p low high =>
        check_lower G false 1 None p low && check_upper G true 2 (2 * p + 1) None high
    | TwoPebbling false, AgainstTwoPebbling p high low =>
        check_upper G false 1 p None high && check_lower G true 2 None (2 * p + 2) low
    | _, _ => false
    end.

  Theorem check_claim_sound c e : check_claim c e = true -> holds G c.
  Proof.
    destruct c as [| |[|]], e; unfold check_claim; try discriminate; intros H.
    - eapply at_most_sound, H.
    - eapply at_least_sound, H.
    - apply andb_prop in H as [?%at_least_sound ?]. eapply two_pebbling_sound; eassumption.
    - apply andb_prop in H as [?%at_most_sound ?]. eapply not_two_pebbling_sound; eassumption.
  Qed.
End Claims.

Definition check (G : graph) (c : claim) (e : evidence) : bool :=
  match sumbool_of_bool (test_simple G) with
  | left passed => check_claim (index G passed) c e
  | right _ => false
  end.
