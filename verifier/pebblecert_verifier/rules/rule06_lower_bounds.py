"""Rule 6. If C is unsolvable, then pi(G, r) >= |C| + 1."""

from __future__ import annotations

from typing import Callable

from .definitions import Fault, Graph, Vector


def lower_bound(G: Graph, r: int, C: Vector, gathers_two: Callable[[int], bool]) -> int:
    """`gathers_two(g)` decides by search whether moves in G - r can put two pebbles on g."""
    for v in C:
        if C[v] < 0:
            raise Fault("negative pile", v=v, count=C[v])
    if C.get(r, 0) > 0:
        raise Fault("pebble on the root", v=r)
    if any(count >= 2 for count in C.values()):
        for g in sorted(G[r]):
            if gathers_two(g):
                raise Fault("solvable", v=g)
    return sum(C.values()) + 1
