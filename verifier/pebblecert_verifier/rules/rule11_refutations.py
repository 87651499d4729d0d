"""Rule 11. If no numbers out(v) of moves out of each vertex fit C, then C is unsolvable."""

from __future__ import annotations

from .definitions import Fault, Graph, Vector, distances
from .rule04_cases import Box


def fold(G: Graph, r: int, C: Vector) -> tuple[Vector, set[int]]:
    """Let each dead end pass on all its pairs. Return what C becomes, and the folded vertices."""
    C, folded = dict(C), set()
    for v in reversed(list(distances(G, r))):
        left = [u for u in G[v] if u not in folded]
        if v != r and len(left) == 1:
            C[left[0]] = C.get(left[0], 0) + C.pop(v, 0) // 2
            folded.add(v)
    return C, folded


def first_box(G: Graph, r: int, C: Vector, folded: set[int]) -> Box:
    """lo <= out <= hi. No move need leave r or a folded vertex, and each move loses a pebble."""
    moves = sum(C.values())
    return Box([0 if v == r or v in folded else moves for v in range(len(G))])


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
