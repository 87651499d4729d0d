"""The annealer's steps on deliveries. They keep a candidate's `spare` and `relayed` up to date."""

from __future__ import annotations

from ...kernels.compiler import Ints, kernel
from ...kernels.graph import Graph
from ...kernels.random import below
from .packed import (
    MAX_DELIVERIES,
    MAX_STOPS,
    MOVE,
    NOBODY,
    ODD_PEBBLE,
    RELAY,
    TOP_UP,
    Record,
    drop_delivery,
)

DETOURS = (0.15, 0.3, 0.6, 1.5)  # what a step away from the source may cost a route


@kernel
def drop_any(g: Graph, c: Record) -> int:
    """Drop a random delivery, and return its target."""
    if c.strategy.deliveries == 0:
        return NOBODY
    j = below(g.random, c.strategy.deliveries)
    d = c.strategy.delivery[j]
    target = int(d.target)
    c.spare[target] -= d.kind == MOVE
    _take(c, d, -1)
    drop_delivery(c.strategy, j)
    return target


@kernel
def _take(c: Record, d: Record, times: int) -> None:
    for i in range(d.stops):
        if d.taken[i] == ODD_PEBBLE:
            c.relayed[d.vertex[i]] += times
        else:
            c.spare[d.vertex[i]] -= times * d.taken[i]


@kernel
def add(g: Graph, away: Ints, c: Record, x: Record, kind: int, target: int, total: int) -> bool:
    """Add a delivery along a route that heads for a source and picks up spare pebbles.

    The source is `away` from each vertex, and the case guarantees `total` pebbles.
    """
    s = c.strategy
    if s.deliveries == MAX_DELIVERIES or away[target] > MAX_STOPS:
        return False
    if kind == TOP_UP and (target == g.root or _is_topped_up(s, target)):
        return False
    d, v, wanted, relays = s.delivery[s.deliveries], target, 1, False
    d.kind, d.target, d.stops = kind, target, 0
    while wanted:
        v = _next_stop(g, away, c, x, d, v) if d.stops < MAX_STOPS else NOBODY
        if v == NOBODY or 2 * wanted > total + MAX_STOPS * (kind == RELAY):
            return False
        taken = max(0, min(2 * wanted, c.spare[v])) if away[v] == 0 or below(g.random, 4) else 0
        free = taken == 0 and kind == RELAY and not c.relayed[v]
        if free and x.odd[v] * 256 > below(g.random, 128) and below(g.random, 16):
            taken, relays = ODD_PEBBLE, True
        d.vertex[d.stops], d.taken[d.stops] = v, taken
        d.stops += 1
        wanted = 2 * wanted - abs(taken)
    d.kind = MOVE if kind == RELAY and not relays else kind
    s.deliveries += 1
    _take(c, d, 1)
    return True


@kernel
def _is_topped_up(s: Record, v: int) -> bool:
    found = False
    for j in range(s.deliveries):
        found |= s.delivery[j].kind == TOP_UP and s.delivery[j].target == v
    return found


@kernel
def _next_stop(g: Graph, away: Ints, c: Record, x: Record, d: Record, v: int) -> int:
    """The neighbour of v that best combines having pebbles with nearing the source, roughly."""
    stop, best, detour = NOBODY, -1.0, DETOURS[below(g.random, len(DETOURS))]
    for i in range(g.start[v], g.start[v + 1]):
        u = g.near[i]
        appeal = -detour * (away[u] - away[v] + 1)
        if c.spare[u] > 0:
            appeal += 1.2
        elif d.kind == RELAY and not c.relayed[u]:
            appeal += x.odd[u]
        elif away[u] >= away[v]:
            continue
        if appeal + 0.3 > best:
            appeal += below(g.random, 256) * (0.3 / 256)
            fresh = u != d.target and appeal > best
            for k in range(d.stops):
                fresh &= d.vertex[k] != u
            if fresh:
                stop, best = u, appeal
    return stop
