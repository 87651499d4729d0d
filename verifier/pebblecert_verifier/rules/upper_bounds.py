"""How the rules combine: 1, 3, 8 and 10 into an inequality, and 4, 10 and 12 into a leaf."""

from __future__ import annotations

from typing import NamedTuple

from .definitions import Fault, Graph, Inequality, Moves, Terms, dot
from .rule01_strategies import most_stranded, tree
from .rule03_moves import effect
from .rule04_cases import Box, add, cheapest, excludes
from .rule08_top_ups import top_ups
from .rule10_odd_pebbles import keeps_parity, pairs_only, with_odd_pebbles
from .rule12_occupied_vertices import sizes


class Strategy(NamedTuple):
    arcs: list[tuple[int, int, int]]
    moves: Moves
    top_ups: list[tuple[int, Moves]]
    pairs_only: list[int]
    relays: list[tuple[list[int], Moves]]


def inequality(G: Graph, r: int, t: int, strategy: Strategy) -> Inequality:
    w, parent = tree(G, r, t, strategy.arcs)
    if not (strategy.moves or strategy.top_ups or strategy.pairs_only or strategy.relays):
        return Inequality(w, {}, most_stranded(r, t, w), {})
    Q = pairs_only(parent, strategy.pairs_only)
    D = effect(G, r, t, strategy.moves, rule=3)
    keeps_parity(Q, D)
    reserves = [(v, effect(G, r, t, moves, rule=8)) for v, moves in strategy.top_ups]
    for _, E in reserves:
        keeps_parity(Q, E)
    saved, R = top_ups(w, parent, reserves) if reserves else (0, {})
    b = most_stranded(r, t, w) - dot(w, D) - saved
    n = {v: R.get(v, 0) - D.get(v, 0) for v in {**D, **R}}
    relays = [(S, effect(G, r, t, moves, rule=10)) for S, moves in strategy.relays]
    return with_odd_pebbles(w, b, n, Q, relays)


def first_box(G: Graph, r: int, t: int, N: int) -> Box:
    if N < 1:
        raise Fault("bound below 1", N=N)
    return Box([t - 1 if v == r else N for v in range(len(G))])


def leaf(box: Box, N: int, occupied: bool, terms: Terms) -> None:
    a, p, b = add(box, terms)
    for size in sizes(N, occupied):
        if not excludes(box, size, occupied, a, p, b):
            name = "leaf of some size" if occupied else "leaf"
            raise Fault(name, cheapest=cheapest(box, size, occupied, a, p), size=size, b=b)
