(** What the claims mean. A reader has to trust this file and the statement in Soundness.v. *)

From Coq Require Export ZArith List.
Export ListNotations.
Open Scope Z_scope. (* Every number is an integer, of any size. *)

Fixpoint sum {A} (l : list A) (f : A -> Z) : Z :=
  match l with [] => 0 | x :: rest => f x + sum rest f end.

(** Vertices are named 1, 2, 3, ... An edge is listed in either direction. *)
Definition vertex := positive.
Record graph := { vertices : list vertex; edges : list (vertex * vertex) }.
Definition adjacent G u v := In (u, v) (edges G) \/ In (v, u) (edges G).
Definition simple G :=
  NoDup (vertices G) /\ forall u v, adjacent G u v -> In u (vertices G) /\ u <> v.

(** A configuration C puts C v pebbles on v. It has |C| pebbles, on q(C) occupied vertices. *)
Definition configuration G (C : vertex -> Z) := forall v, In v (vertices G) -> 0 <= C v.
Definition pebbles G (C : vertex -> Z) := sum (vertices G) C.
Definition occupied G (C : vertex -> Z) := sum (vertices G) (fun v => if 0 <? C v then 1 else 0).

(** A move takes two pebbles off u and puts one on a neighbour v. *)
Definition one_at (v x : vertex) : Z := if Pos.eqb x v then 1 else 0.
Definition move (C : vertex -> Z) u v := fun x => C x - 2 * one_at u x + one_at v x.

Inductive reachable G : (vertex -> Z) -> (vertex -> Z) -> Prop :=
| no_move C : reachable G C C
| first_move C u v D :
    adjacent G u v -> 2 <= C u -> reachable G (move C u v) D -> reachable G C D.

(** Moves can leave t pebbles on the root r. Ordinary pebbling has t = 1. *)
Definition solvable G t r C := exists D, reachable G C D /\ t <= D r.

(** A claim is about one root, or with None about all of them. *)
Definition roots G (root : option vertex) :=
  match root with Some r => [r] | None => vertices G end.

(** The t-pebbling number is the least N that suffices. *)
Definition suffices G t root N :=
  forall r C, In r (roots G root) -> configuration G C -> N <= pebbles G C -> solvable G t r C.
Definition pebbling_number G t root p :=
  suffices G t root p /\ forall N, suffices G t root N -> p <= N.

(** The 2-pebbling property: more than 2 pi(G) - q(C) pebbles can put two on any root. *)
Definition two_pebbling G :=
  forall p, pebbling_number G 1 None p ->
  forall r C, In r (vertices G) -> configuration G C ->
  2 * p - occupied G C < pebbles G C -> solvable G 2 r C.

Inductive claim :=
| AtMost (t : Z) (root : option vertex) (upper : Z)
| AtLeast (t : Z) (root : option vertex) (lower : Z)
| TwoPebbling (has_it : bool).

Definition holds G (c : claim) : Prop :=
  match c with
  | AtMost t root upper => suffices G t root upper
  | AtLeast t root lower => forall N, suffices G t root N -> lower <= N
  | TwoPebbling true => two_pebbling G
  | TwoPebbling false => ~ two_pebbling G
  end.
