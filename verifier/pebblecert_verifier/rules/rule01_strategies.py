"""Rule 1. If w is a strategy, every unsolvable C has w.C <= b_1."""

from __future__ import annotations

from .definitions import Fault, Graph, Vector


def tree(G: Graph, r: int, t: int, arcs: list[tuple[int, int, int]]) -> tuple[Vector, Vector]:
    """Test a strategy's arcs. Return the weights w and the parents, both from the root down."""
    w: Vector = {}
    parent: Vector = {}
    waiting: dict[int, list[tuple[int, int, int]]] = {}  # arcs listed before that of their parent
    queue = list(arcs)
    for u, v, x in queue:
        if v not in G[u]:
            raise Fault("arc is no edge", u=u, v=v)
        if v == r:
            raise Fault("root is a child", v=v)
        if v in parent:
            raise Fault("two parents", v=v, first=parent[v], second=u)
        if x < 0:
            raise Fault("negative weight", v=v, x=x)
        if u != r and u not in w:
            waiting.setdefault(u, []).append((u, v, x))
            continue
        if u != r and w[u] < 2 * x:
            raise Fault("less than double", v=v, x=x, parent=u, weight=w[u])
        w[v] = x
        parent[v] = u
        if v in waiting:
            queue += waiting.pop(v)
    if waiting:
        raise Fault("not attached", waiting=waiting, root=r)
    if t > 1:  # for t = 1 the root holds no pebble, and its weight is of no account
        w[r] = 2 * max(w.values(), default=0)
    return w, parent


def most_stranded(r: int, t: int, w: Vector) -> int:
    """b_1: a sweep leaves at most one pebble on each child, and at most t - 1 on the root."""
    children = sum(w.values()) - w.get(r, 0)
    return children + (t - 1) * w.get(r, 0)
