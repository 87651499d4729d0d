"""Rule 11. If no numbers out(v) of moves out of each vertex fit C, then C is unsolvable."""

from __future__ import annotations

from .definitions import Fault, Graph, Vector
from .rule04_cases import Box


def first_box(G: Graph, r: int, C: Vector) -> Box:
    """lo <= out <= hi. A solution needs no move out of r, and each move loses a pebble."""
    moves = sum(C.values())
    return Box([0 if v == r else moves for v in range(len(G))])


def leaf(G: Graph, r: int, t: int, C: Vector, box: Box, y: list[int], z: list[int]) -> None:
    """Test that y and z combine the two conditions on each vertex into a contradiction."""
    total = 0
    for u in range(len(G)):
        if y[u] < 0 or z[u] < 0:
            raise Fault("negative y or z", v=u)
        h = C.get(u, 0) - (t if u == r else 0)
        gain = max((y[v] + z[v] for v in G[u]), default=0) - 2 * y[u] - z[u]
        total += y[u] * h + z[u] * (h // 2) + gain * (box.hi[u] if gain > 0 else box.lo[u])
    if total >= 0:
        raise Fault("refutation's leaf", total=total)
