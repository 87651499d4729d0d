"""Rule 8. A vertex with a top-up E strands no pebble, at a price of at most max(0, -w.E)."""

from __future__ import annotations

from .definitions import Fault, Vector, dot


def top_ups(w: Vector, parent: Vector, listed: list[tuple[int, Vector]]) -> tuple[int, Vector]:
    """Test the top-ups (v, E). Return what they take off b, and R, all that they may spend."""
    never = len(listed)
    turn = {v: i for i, (v, _) in enumerate(listed)}
    for v, u in parent.items():
        if u in turn:
            turn[v] = min(turn[u], turn.get(v, never))
    saved = 0
    R: Vector = {}
    for i, (v, E) in enumerate(listed):
        if v not in parent:
            raise Fault("top-up off the tree", v=v)
        if turn[v] != i:
            raise Fault("top-up out of turn", v=v)
        if E.get(v) != 1:
            raise Fault("top-up is not one pebble", v=v)
        for u in E:
            if E[u] > 0 and u != v:
                raise Fault("top-up spills", v=u, topped=v)
            if E[u] < 0:
                if turn.get(u, never) <= i:
                    raise Fault("payer is swept", v=u, topped=v)
                R[u] = R.get(u, 0) - E[u]
        saved += w[v] - max(0, -dot(w, E))
    return saved, R
