"""Rule 7. If no strategy has w.y > w.1, no covering proves a bound below floor(y.1) + 1."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from .definitions import Fault, Graph


def tree_limit(G: Graph, r: int, y: list[int], one: int) -> int:
    """`y` is given in units of 1 / `one`."""
    for v in range(len(G)):
        if y[v] < 0 or (v == r and y[v] != 0):
            raise Fault("y at the root" if v == r else "negative y", v=v, y=y[v])
    H = [v for v in range(len(G)) if y[v] > one]
    unit = 2 ** (len(G) * len(H))  # no value is halved more often, so every halving is exact
    top = best_trees(G, r, [(y[v] - one) * unit for v in range(len(G))], H)
    for v in sorted(G[r]):
        if top[v] > 0:
            raise Fault("y is cut off", v=v, excess=top[v], unit=unit)
    return sum(y) // one + 1


def best_trees(G: Graph, r: int, e: list[int], H: list[int]) -> list[int]:
    """top(H, v) for each v, where e = y - 1. The bits of S say which vertices of H it holds."""
    toll = [min(x, 0) for x in e]
    top, below = [0] * len(G), [[0] * len(G)]
    for S in range(1, 2 ** len(H)):
        below.append([0] * len(G))
        A = (S - 1) & S
        while A > S - A:  # each way to divide S between two branches
            parts = zip(below[S], below[A], below[S - A])
            below[S] = [x + z if x + z > best else best for best, x, z in parts]
            A = (A - 1) & S
        top = [max(0, x + z) for x, z in zip(toll, below[S])]
        for i, v in enumerate(H):
            if S & 2**i:
                top[v] = max(top[v], e[v] + below[S - 2**i][v])
        settle(G, r, toll, top, below[S])
    return top


def settle(G: Graph, r: int, toll: list[int], top: list[int], below: list[int]) -> None:
    """Raise below(v) to top(u) / 2 along each edge, and top(v) with it, from the largest down."""
    heap = [(-x, u) for u, x in enumerate(top) if x]
    heapify(heap)
    while heap:
        x, u = heappop(heap)
        if -x != top[u]:
            continue  # top(u) has risen since
        half = (top[u] + 1) // 2
        for v in G[u]:
            if v != r and half > below[v]:
                below[v] = half
                if toll[v] + half > top[v]:
                    top[v] = toll[v] + half
                    heappush(heap, (-top[v], v))
