(** The one theorem. Every word of its statement is defined in Pebbling.v, except for [check],
    which is the program, and its third argument, which may be anything. *)

From Pebblecert Require Checker.
From Pebblecert Require Import Pebbling.

Theorem soundness : forall (G : graph) (c : claim) (evidence : Checker.evidence),
  Checker.check G c evidence = true -> simple G /\ holds G c.
Proof.
  intros G c evidence. unfold Checker.check.
  destruct (Sumbool.sumbool_of_bool _) as [passed|]; [|discriminate].
  intros H%Checker.check_claim_sound. split; [exact (Graphs.test_simple_spec G passed) | exact H].
Qed.
