(** Functions on the vertices, stored in binary tries to be quick to read and change. *)

From Coq Require Import FMapPositive.
From Pebblecert Require Export Sums.

Definition lookup {A} (default : A) (entries : PositiveMap.t A) (v : vertex) :=
  match PositiveMap.find v entries with Some x => x | None => default end.

Lemma lookup_empty {A} (default : A) v : lookup default (PositiveMap.empty A) v = default.
Proof. unfold lookup. now rewrite PositiveMap.gempty. Qed.

Lemma lookup_add {A} (default : A) entries v x u :
  lookup default (PositiveMap.add v x entries) u
  = if Pos.eqb u v then x else lookup default entries u.
Proof.
  unfold lookup. destruct (Pos.eqb_spec u v) as [->|].
  - now rewrite PositiveMap.gss.
  - now rewrite PositiveMap.gso.
Qed.

(** A table T is used as the function [T v], which is 0 where nothing is stored. *)
Record table := { entries : PositiveMap.t Z }.
Definition get (T : table) : vertex -> Z := lookup 0 (entries T).
Coercion get : table >-> Funclass.

Definition zeros := {| entries := PositiveMap.empty Z |}.
Definition set (T : table) v x := {| entries := PositiveMap.add v x (entries T) |}.
Definition increase (T : table) v x := set T v (T v + x).
Definition table_of (pairs : list (vertex * Z)) :=
  fold_left (fun T '(v, x) => set T v x) pairs zeros.

Fixpoint tabulate (l : list vertex) (f : vertex -> Z) : table :=
  match l with
  | [] => zeros
  | v :: rest => let x := f v in if x =? 0 then tabulate rest f else set (tabulate rest f) v x
  end.

Lemma get_zeros v : zeros v = 0.
Proof. apply lookup_empty. Qed.

Lemma get_set T v x u : set T v x u = if Pos.eqb u v then x else T u.
Proof. apply lookup_add. Qed.

Lemma get_increase T v x u : increase T v x u = T u + x * one_at v u.
Proof. unfold increase, one_at. rewrite get_set. destruct (Pos.eqb_spec u v); subst; lia. Qed.

Lemma get_tabulate l f v : In v l -> tabulate l f v = f v.
Proof.
  intros Hv%member_spec.
  enough (tabulate l f v = if member v l then f v else 0) as -> by now rewrite Hv.
  clear Hv. induction l as [|u l IH]; simpl; [apply get_zeros|].
  destruct (f u =? 0) eqn:?; rewrite ?get_set, IH;
    destruct (Pos.eqb_spec v u), (member v l); subst; simpl; lia.
Qed.

#[global] Arguments get : simpl never.
