"""Rule 6. If C is unsolvable, then pi(G, r) is above its size."""

from __future__ import annotations

from typing import Callable

from .definitions import Fault, Graph, Vector
from .rule12_occupied_vertices import size


def lower_bound(r: int, C: Vector, t: int, occupied: bool) -> int:
    """The bound that C shows, once `no_gate` or a refutation has found it unsolvable."""
    for v in C:
        if C[v] < 0:
            raise Fault("negative pile", v=v, count=C[v])
    if C.get(r, 0) >= t:
        raise Fault("pebble on the root" if t == 1 else "pebbles on the root", v=r, t=t)
    return size(C.values(), occupied) + 1


def no_gate(G: Graph, r: int, C: Vector, gathers_two: Callable[[int], bool]) -> None:
    """For t = 1: a search finds no neighbour of r on which moves in G - r put two pebbles."""
    if any(count >= 2 for count in C.values()):
        for x in sorted(G[r]):
            if gathers_two(x):
                raise Fault("solvable", v=x)
