(** The price of the last pebble that the specification buys at a leaf. It is only a hint for
    Leaves.v, which is sound at every price, so nothing is proved about it. Prices are doubled,
    to keep halves whole. *)

From Coq Require Import Mergesort Orders.
From Pebblecert Require Export Sums.

(** (price, how many) *)
Definition offer := (Z * Z)%type.

Module Cheaper <: TotalLeBool.
  Definition t := offer.
  Definition leb (a b : t) := fst a <=? fst b.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. lia. Qed.
End Cheaper.
Module ByPrice := Sort Cheaper.

Definition pebble_offers a p lo hi : list offer :=
  let room := hi - lo in
  let d := if parity lo =? 0 then p else - p in
  filter (fun o => 0 <? snd o)
    (if parity room =? 1 then [(2 * (a + d), 1); (2 * a, room - 1)]
     else if (0 <? room) && (d <? 0) then [(2 * (a + d), 1); (2 * a, room - 2); (2 * (a - d), 1)]
     else [(2 * a, room)]).

(** Where occupied vertices count, the first pebble on a vertex is two units. *)
Definition offers count_occupied a p lo hi : list offer :=
  match ByPrice.sort (pebble_offers a p lo hi), count_occupied && (lo =? 0) with
  | (price, count) :: rest, true => (Z.div2 price, 2) :: (price, count - 1) :: rest
  | unchanged, _ => unchanged
  end.

Fixpoint last_price (wanted : Z) (cheapest_first : list offer) :=
  match cheapest_first with
  | [] => 0
  | (price, count) :: rest => if wanted <=? count then price else last_price (wanted - count) rest
  end.
