"""A packed strategy spelled out in whole numbers, and then as a certificate writes it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .packed import MOVE, ODD_PEBBLE, TOP_UP, Record

Moves = tuple[tuple[int, int, int], ...]


class Spelled(NamedTuple):
    arcs: Moves
    moves: Moves
    top_ups: tuple[tuple[int, Moves], ...] = ()
    relays: tuple[tuple[tuple[int, ...], Moves], ...] = ()
    pairs_only: tuple[int, ...] = ()

    def written(self, name: Sequence[str]) -> dict[str, Any]:
        def triples(moves: Moves) -> list[Any]:
            return [[name[u], name[v], count] for u, v, count in moves]

        entry = {
            "arcs": triples(self.arcs),
            "moves": triples(self.moves),
            "top_ups": [[name[v], triples(moves)] for v, moves in self.top_ups],
            "relays": [[[name[v] for v in odd], triples(moves)] for odd, moves in self.relays],
            "pairs_only": [name[v] for v in self.pairs_only],
        }
        return {key: value for key, value in entry.items() if value}


class _Delivery(NamedTuple):
    kind: int
    target: int
    moves: Moves
    taken: dict[int, int]
    odd: tuple[int, ...]


def _delivery(packed: Record) -> _Delivery:
    kind, target, stops, vertices, counts = packed
    route = dict(zip(vertices[:stops].tolist(), counts[:stops].tolist(), strict=True))
    moves, to, count = [], target, 1
    for v, taken in route.items():
        moves.append((v, to, count))
        to, count = v, 2 * count - abs(taken)
    odd = tuple(v for v, taken in route.items() if taken == ODD_PEBBLE)[::-1]
    sources = {v: taken for v, taken in route.items() if taken > 0}
    return _Delivery(kind, target, tuple(moves[::-1]), sources, odd)


def spell_out(packed: Record, root: int) -> Spelled:
    arcs, count, children, parents, listed = packed.item()
    deliveries = [_delivery(each) for each in listed[:count].tolist()]
    head = int(children[0])
    parent = {} if head == root else {head: root}
    parent.update(zip(children[1:arcs].tolist(), parents[1:arcs].tolist(), strict=True))
    depth = {root: 0}
    for v, u in parent.items():
        depth[v] = depth[u] + 1
    deepest, order = max(depth.values()), sorted((depth[v], v) for v in parent)
    stranding = {*parent.values(), *(each.target for each in deliveries)}
    stranding.update(v for each in deliveries for v, taken in each.taken.items() if taken % 2)
    moves: dict[tuple[int, int], int] = {}
    for u, v, times in (move for each in deliveries if each.kind == MOVE for move in each.moves):
        moves[u, v] = moves.get((u, v), 0) + times
    top_ups = {each.target: each for each in deliveries if each.kind == TOP_UP}
    return Spelled(
        tuple((parent[v], v, 1 << deepest - level) for level, v in order),
        tuple((u, v, times) for (u, v), times in sorted(moves.items())),
        tuple((v, top_ups[v].moves) for v in _playing_order(top_ups, parent)),
        tuple(sorted((each.odd, each.moves) for each in deliveries if each.odd)),
        tuple(sorted(parent.keys() - stranding)),
    )


def _playing_order(top_ups: dict[int, _Delivery], parent: dict[int, int]) -> list[int]:
    """Each top-up goes before those above it, and before those at or above its sources."""
    order: dict[int, None] = {}

    def place(target: int) -> None:
        if target not in order:
            for v in (parent[target], *top_ups[target].taken):
                while v in parent and v not in top_ups:
                    v = parent[v]
                if v in top_ups:
                    place(v)
            order[target] = None

    for target in sorted(top_ups):
        place(target)
    return list(order)[::-1]
