"""The annealer's steps on the tree: it draws a chain of vertices, and hangs it from the tree.

A chain lists its lowest vertex first, and ends with the vertex of the tree that it will hang from.
"""

from __future__ import annotations

import numpy as np

from ...kernels.compiler import Ints, kernel
from ...kernels.graph import FAR, Graph, degree, random_neighbour
from ...kernels.random import below
from .packed import MAX_DEPTH, NOBODY, TOP, Record, Vertex, add_arc, by_vertex, record

CHAIN = record(
    ("links", np.int64),
    *by_vertex(Vertex, "vertex"),
    *by_vertex(np.int8, "carried"),  # by vertex: it is in the subtree that moves with the chain
)


@kernel
def extend(g: Graph, c: Record, v: int, twice: bool, chain: Record) -> None:
    """A chain of one or two links that hangs from v."""
    chain.links = 0
    if degree(g, v):
        child = random_neighbour(g, v)
        tip = random_neighbour(g, child) if degree(g, child) else v
        if twice and c.parent[child] == NOBODY and tip != v:
            chain.vertex[0], chain.vertex[1], chain.vertex[2], chain.links = tip, child, v, 2
        elif c.parent[child] != v:
            chain.vertex[0], chain.vertex[1], chain.links = child, v, 1


@kernel
def walk(g: Graph, away: Ints, c: Record, v: int, chain: Record) -> None:
    """A walk from v until it meets the tree, mostly towards the head, which is `away` from each."""
    chain.vertex[0], chain.links = v, 0
    if not 0 < away[v] < FAR:
        return
    for links in range(1, MAX_DEPTH):
        u = _step(g, away, v)
        for i in range(links):
            if chain.vertex[i] == u:
                return
        if u == c.parent[v]:
            return
        chain.vertex[links], v = u, u
        if c.parent[u] != NOBODY:
            chain.links = links
            return


@kernel
def _step(g: Graph, away: Ints, v: int) -> int:
    if away[g.root] == 0 and away[v] == 1 and (degree(g, v) == 0 or below(g.random, 5)):
        return g.root
    u = random_neighbour(g, v)
    for _ in range(3 * degree(g, v) if below(g.random, 5) else 0):
        if away[u] < away[v]:
            break
        u = random_neighbour(g, v)
    return u


@kernel
def closes_cycle(c: Record, chain: Record) -> bool:
    v = chain.vertex[chain.links]
    while v != TOP and v != chain.vertex[0]:
        v = c.parent[v]
    return bool(v != TOP)


@kernel
def likely_gain(c: Record, x: Record, chain: Record, topped_up: bool) -> float:
    """An optimistic guess at the gain from hanging the chain, to skip hopeless trials."""
    weight, gain = c.weight[chain.vertex[chain.links]], 0.0
    for i in range(chain.links - 1, -1, -1):
        weight *= 0.5
        v = chain.vertex[i]
        if c.parent[v] == NOBODY:
            odd = max(x.odd[v] - 1.0 + topped_up, 0.0 if i == 0 else -1.0)
            gain += weight * (2.0 * x.pairs[v] + odd + max(0, c.spare[v] - x.lo[v]))
        else:
            gain += c.value[v] * (weight / c.weight[v] - 1.0)
            gain += max(0.0, 0.5 * c.value[v] - c.value[c.parent[v]]) * 2.0
    return float(gain)


@kernel
def hang(old: Record, chain: Record, new: Record) -> None:
    """List the arcs that stay, then the chain, then the subtree that it carries."""
    lowest, new.arcs = chain.vertex[0], 0
    for i in range(old.arcs):
        u, v = old.parent[i], old.child[i]
        chain.carried[v] = v == lowest or chain.carried[u]
        if not chain.carried[v]:
            add_arc(new, u, v)
    carried = old.arcs - new.arcs
    for i in range(chain.links - 1, -1, -1):
        add_arc(new, chain.vertex[i + 1], chain.vertex[i])
    for i in range(old.arcs if carried > 1 else 0):
        if chain.carried[old.parent[i]]:
            add_arc(new, old.parent[i], old.child[i])
