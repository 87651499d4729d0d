(** Finite sums, parity, and the few facts about lists that every file uses. *)

From Coq Require Export Bool Lia ZifyBool.
From Coq Require Import Permutation.
From Pebblecert Require Export Pebbling.

(** Let [lia] reason about halves, and keep [simpl] away from arithmetic. *)
Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations.
#[global] Arguments Z.add : simpl never.
#[global] Arguments Z.sub : simpl never.
#[global] Arguments Z.mul : simpl never.

(** Break each passed test [a && b] into its parts. *)
Ltac split_tests :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [? ?] end.

Definition parity x := x - 2 * Z.div2 x.

Lemma parity_cases x : parity x = 0 \/ parity x = 1.
Proof. unfold parity. lia. Qed.

Lemma one_at_cases v x : x = v /\ one_at v x = 1 \/ x <> v /\ one_at v x = 0.
Proof. unfold one_at. destruct (Pos.eqb_spec x v); auto. Qed.

(** Split the goal on the value of each [one_at] in sight. *)
Ltac compare_vertices :=
  let compare v x :=
    (let E := fresh in destruct (one_at_cases v x) as [[? E]|[? E]]; rewrite E in *; clear E) in
  repeat match goal with
  | |- context [one_at ?v ?x] => compare v x
  | _ : context [one_at ?v ?x] |- _ => compare v x
  end; subst.

Section Sums.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> Z).

  Lemma sum_le l f g : (forall x, In x l -> f x <= g x) -> sum l f <= sum l g.
  Proof. induction l; simpl; intros; [lia | apply Z.add_le_mono; auto]. Qed.

  Lemma sum_ext l f g : (forall x, In x l -> f x = g x) -> sum l f = sum l g.
  Proof. induction l; simpl; intros; f_equal; auto. Qed.

  Lemma sum_add l f g : sum l (fun x => f x + g x) = sum l f + sum l g.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_scale l k f : sum l (fun x => k * f x) = k * sum l f.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_zero l f : (forall x, In x l -> f x = 0) -> sum l f = 0.
  Proof. induction l; simpl; intros H; [|rewrite H, IHl]; auto. Qed.

  Lemma sum_app l l' f : sum (l ++ l') f = sum l f + sum l' f.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_nonneg l f : (forall x, In x l -> 0 <= f x) -> 0 <= sum l f.
  Proof. induction l; simpl; intros; [lia | apply Z.add_nonneg_nonneg; auto]. Qed.

  (** Two sums that are ordered term by term differ by at least the gap in any one term. *)
  Lemma sum_gap l f g y :
    (forall x, In x l -> f x <= g x) -> In y l -> g y - f y <= sum l g - sum l f.
  Proof.
    intros Hle (before & after & ->)%in_split. rewrite !sum_app. simpl.
    assert (sum before f <= sum before g) by auto using sum_le with datatypes.
    assert (sum after f <= sum after g) by auto 6 using sum_le with datatypes.
    lia.
  Qed.

  Lemma term_le_sum l f y : (forall x, In x l -> 0 <= f x) -> In y l -> f y <= sum l f.
  Proof.
    intros H Hy. pose proof (sum_gap l (fun _ => 0) f y H Hy) as Hgap.
    rewrite (sum_zero l (fun _ => 0)) in Hgap by auto. lia.
  Qed.

  Lemma sum_permutation l l' f : Permutation l l' -> sum l f = sum l' f.
  Proof. induction 1; simpl; lia. Qed.

  Lemma all_or_some (P Q : A -> Prop) l :
    (forall x, In x l -> P x \/ Q x) -> (forall x, In x l -> P x) \/ exists x, In x l /\ Q x.
  Proof.
    induction l as [|y l IH]; simpl; intros H; [tauto|].
    destruct (H y); auto; [|eauto].
    destruct IH as [?|(x & ? & ?)]; [auto | left; intros x [<-|]; auto | eauto].
  Qed.
End Sums.

Lemma sum_map {A B} (g : A -> B) l f : sum (map g l) f = sum l (fun x => f (g x)).
Proof. induction l; simpl; congruence. Qed.

Lemma sum_one_at l v f : NoDup l -> In v l -> sum l (fun x => f x * one_at v x) = f v.
Proof.
  induction 1 as [|y l Hy _ IH]; simpl; [tauto|]. intros [->|Hv].
  - rewrite sum_zero; intros; compare_vertices; (lia || tauto).
  - rewrite IH by assumption. compare_vertices; (lia || tauto).
Qed.

Definition member (v : vertex) (l : list vertex) := existsb (Pos.eqb v) l.

Lemma member_spec v l : member v l = true <-> In v l.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (x & ? & ->%Pos.eqb_eq).
  - eauto using Pos.eqb_refl.
Qed.

Lemma member_app v l l' : member v (l ++ l') = member v l || member v l'.
Proof. apply existsb_app. Qed.

(** Apply a step for each item of a list, and fail if one fails. *)
Fixpoint repeat_step {S A} (step : S -> A -> option S) (state : S) (items : list A) : option S :=
  match items with
  | [] => Some state
  | x :: rest => match step state x with Some next => repeat_step step next rest | None => None end
  end.

Lemma repeat_step_keeps {S A} (P : S -> Prop) (step : S -> A -> option S) :
  (forall s x s', step s x = Some s' -> P s -> P s') ->
  forall items s s', repeat_step step s items = Some s' -> P s -> P s'.
Proof.
  intros Hstep. induction items as [|x rest IH]; simpl; intros s s' H; [congruence|].
  destruct (step s x) eqn:?; [eauto | discriminate].
Qed.

Definition provided {A} (test : bool) (x : A) := if test then Some x else None.

Lemma provided_spec {A} test (x y : A) : provided test x = Some y -> test = true /\ x = y.
Proof. destruct test; simpl; split; congruence. Qed.

Notation "'let?' x ':=' a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 200, b at level 200).
