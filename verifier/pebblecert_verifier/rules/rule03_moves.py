"""Rule 3. If moves have the effect D, C is unsolvable and C + D >= 0, then C + D is unsolvable."""

from __future__ import annotations

from .definitions import Fault, Graph, Moves, Vector


def effect(G: Graph, r: int, t: int, moves: Moves, rule: int) -> Vector:
    """Test the moves that the given rule plays, and return their net change at each vertex."""
    D: Vector = {}
    for u, v, k in moves:
        if v not in G[u]:
            raise Fault("move along no edge", u=u, v=v, rule=rule)
        if u == r or (v == r and t == 1):
            raise Fault("move at the root", u=u, v=v, rule=rule)
        if k < 0:
            raise Fault("negative count", u=u, v=v, k=k, rule=rule)
        D[u] = D.get(u, 0) - 2 * k
        D[v] = D.get(v, 0) + k
    return D
