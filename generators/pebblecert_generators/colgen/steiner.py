"""Exact pricing when only a few vertices have y > 1, by the recurrence of rule 7."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..kernels.compiler import Array, Floats, Ints, kernel
from ..kernels.graph import Graph


class _Table(NamedTuple):
    """For each set of heavy vertices and each v: the best tree under v that collects no others."""

    top: Floats
    under: Floats  # the same without v's own gain or toll
    how: Ints  # `under` comes from two subsets, of which this is one, or from the child -1 - how
    queue: Ints
    waiting: Ints


def _fill(g: Graph, t: _Table, y: Floats, heavy: Ints) -> None:
    size = len(y)
    for subset in range(1, len(t.top)):
        part = (subset - 1) & subset
        while part > subset - part:
            for v in range(size):
                joined = t.under[part, v] + t.under[subset - part, v]
                if joined > t.under[subset, v]:
                    t.under[subset, v], t.how[subset, v] = joined, part
            part = (part - 1) & subset
        for v in range(size):
            t.top[subset, v] = max(0, min(y[v] - 1, 0) + t.under[subset, v])
        for bit in range(len(heavy)):
            v = heavy[bit]
            if subset >> bit & 1:
                t.top[subset, v] = max(t.top[subset, v], y[v] - 1 + t.under[subset - (1 << bit), v])
        first = last = 0
        for i in range(len(g.order) - 1, -1, -1):
            if t.top[subset, g.order[i]] > 0:
                t.queue[last], t.waiting[g.order[i]] = g.order[i], 1
                last += 1
        while first < last:
            u = t.queue[first % size]
            first, t.waiting[u], half = first + 1, 0, t.top[subset, u] / 2
            for i in range(g.start[u], g.start[u + 1]):
                v = g.near[i]
                if half > t.under[subset, v]:
                    t.under[subset, v], t.how[subset, v] = half, -1 - u
                    if min(y[v] - 1, 0) + half > t.top[subset, v]:
                        t.top[subset, v] = min(y[v] - 1, 0) + half
                        if not t.waiting[v]:
                            t.queue[last % size], t.waiting[v] = v, 1
                            last += 1


_compiled_fill = kernel(_fill)


def violated(g: Graph, y: Array, heavy: Ints, heads: Ints, tolerance: float) -> list[Floats]:
    """The best tree under each head, if y violates it. Only `heavy` vertices may have y > 1.

    If y holds fractions, nothing is rounded.
    """
    shape = (1 << len(heavy), len(y))
    queue, waiting = np.zeros((2, len(y)), np.int64)
    top, under = np.full((2, *shape), 0 * y[0], y.dtype)
    table = _Table(top, under, np.zeros(shape, np.int64), queue, waiting)
    (_fill if y.dtype == object else _compiled_fill)(g, table, y, heavy)
    bits = {v: 1 << bit for bit, v in enumerate(heavy.tolist())}
    return [_tree(table, y, bits, v) for v in heads.tolist() if table.top[-1, v] > tolerance]


def _tree(table: _Table, y: Floats, bits: dict[int, int], head: int) -> Floats:
    """Retrace the table. A vertex met twice keeps its larger weight, which loses nothing."""
    weights = np.zeros(len(y))
    stack = [(len(table.top) - 1, head, 1.0, True)]
    while stack:
        subset, v, weight, arriving = stack.pop()
        weights[v] = max(weights[v], weight)
        rest = subset & ~bits.get(v, 0)
        if arriving and y[v] - 1 + table.under[rest, v] >= table.top[subset, v]:
            subset = rest
        how = int(table.how[subset, v])
        if how < 0:
            stack.append((subset, -1 - how, weight / 2, True))
        elif how > 0:
            stack += [(how, v, weight, False), (subset - how, v, weight, False)]
    return weights
