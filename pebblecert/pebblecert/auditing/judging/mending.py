"""Hold one table against rule 1, and make the largest valid strategy that it contains."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from pebblecert_verifier.verdict import quote

from ...graphs import Graph
from ..decimals import show
from ..findings import Finding

ZERO = Fraction(0)
SOLVER_TOLERANCE = Fraction(1, 100_000)


@dataclass(frozen=True)
class Entry:
    """One published strategy, over the vertices of the graph."""

    file: str
    edge_file: str
    name: str | None
    weights: dict[int, Fraction | None] | None  # None for a blank
    arcs: Sequence[tuple[int, int]] | None
    multiplier: Fraction
    places: int
    directed: bool  # whether the arcs are known to point away from the root
    findings: Sequence[Finding] = ()  # made while its labels were matched


@dataclass
class Mended:
    """A valid strategy: `parent` lists its vertices from the root down."""

    entry: Entry
    root: int
    parent: dict[int, int] = field(default_factory=dict)
    weights: dict[int, Fraction] = field(default_factory=dict)
    faults: list[tuple[str, int, str]] = field(default_factory=list)  # kind, vertex, message
    findings: list[Finding] = field(default_factory=list)  # the faults, worded for the report

    def kept(self) -> Fraction:
        """How much of the table survives under this root."""
        if self.entry.weights is None:
            return Fraction(len(self.parent))
        return sum(self.weights.values(), ZERO)


def mend(graph: Graph, entry: Entry, root: int, fill: bool = False) -> Mended:
    """Weights only fall and arcs only go, except that `fill` completes blank weights."""
    result = Mended(entry, root)
    given = {v: weight for v, weight in (entry.weights or {}).items() if weight}
    if root in given and _weighs_root_by_convention(graph, entry, given, root):
        del given[root]
    if root in given:
        result.faults.append(("root-weight", root, f"is the root, but has {show(given.pop(root))}"))
    for v in [v for v, weight in given.items() if weight < 0]:
        result.faults.append(("stray-weight", v, f"has the negative weight {show(given.pop(v))}"))
    if entry.arcs is None:
        _work_out(graph, given, result)
    else:
        _follow(graph, entry.arcs, given, result)
        if entry.weights is not None:
            _weigh(graph, entry.weights, given, result, fill)
    for v, weight in given.items():
        if v not in result.parent:
            kind = "rounding" if weight <= SOLVER_TOLERANCE else "stray-weight"
            result.faults.append((kind, v, f"has {show(weight)}, but no path to it in the tree"))
    return result


def _weighs_root_by_convention(
    graph: Graph, entry: Entry, given: dict[int, Fraction], root: int
) -> bool:
    """Some authors double the weights all the way up to the root, which holds no pebble."""
    heaviest = max((given.get(v, ZERO) for v in graph.neighbours[root]), default=ZERO)
    return given[root] >= 2 * heaviest > 0 and all(v != root for _, v in entry.arcs or ())


def _follow(
    graph: Graph, arcs: Sequence[tuple[int, int]], given: dict[int, Fraction], result: Mended
) -> None:
    """Grow the tree along the published arcs. Of two parents, the heavier is kept."""
    children = defaultdict(list)
    for u, v in arcs:
        if v in graph.neighbours[u]:
            children[u].append(v)
    root, parent = result.root, result.parent
    waiting = [(ZERO, root)]
    while waiting:
        _, u = heapq.heappop(waiting)
        for v in children[u]:
            if v != root and v not in parent:
                parent[v] = u
                heapq.heappush(waiting, (-given.get(v, ZERO), v))
    for u, v in arcs:
        if parent.get(v) == u:
            continue
        if v not in graph.neighbours[u]:
            cause = "is no edge of the graph"
        elif v == root:
            cause = "enters the root"
        elif v in parent:
            cause = f"gives it a second parent, beside {quote(graph.labels[parent[v]])}"
        else:
            cause = "is not connected to the root"
        result.faults.append(
            ("stray-arc", v, f"has an arc from {quote(graph.labels[u])} that {cause}")
        )


def _weigh(
    graph: Graph,
    printed: dict[int, Fraction | None],
    given: dict[int, Fraction],
    result: Mended,
    fill: bool,
) -> None:
    for v, u in result.parent.items():
        if printed.get(v, ZERO) is None:
            result.faults.append(("missing-weight", v, "is in the tree, but its weight is blank"))
            if fill and u != result.root:
                given[v] = result.weights[u] / 2
            elif fill:
                below = (given.get(c, ZERO) for c, p in result.parent.items() if p == v)
                given[v] = 2 * max(below, default=ZERO)
        _attach(graph, v, u, "its parent", given, result)


def _work_out(graph: Graph, given: dict[int, Fraction], result: Mended) -> None:
    """Hang each vertex from the root if it can, and else from its heaviest neighbour.

    No tree allows any vertex a greater weight, so weights that fit some tree fit this one.
    """
    waiting = [(ZERO, result.root)]
    while waiting:
        _, u = heapq.heappop(waiting)
        for v in graph.neighbours[u]:
            if v in given and v not in result.parent:
                result.parent[v] = u
                _attach(graph, v, u, "its best parent", given, result)
                heapq.heappush(waiting, (-result.weights[v], v))


def _attach(
    graph: Graph, v: int, u: int, role: str, given: dict[int, Fraction], result: Mended
) -> None:
    """Give v its weight, or half its parent's if that is less. Only the first cause is a fault."""
    mine = result.weights[v] = given.get(v, ZERO)
    if u == result.root or 2 * mine <= result.weights[u]:
        return
    result.weights[v] = result.weights[u] / 2
    theirs = given.get(u, ZERO)
    if 2 * mine > theirs:
        # Half a unit in the last printed place of each weight, or what a solver lets through.
        places = result.entry.places
        printing = Fraction(3, 2 * 10**places) if places and theirs else ZERO
        slack = max(printing, SOLVER_TOLERANCE * max(theirs, Fraction(1)))
        kind = "rounding" if 2 * mine - theirs <= slack else "doubling"
        above = f"{role} {quote(graph.labels[u])} has {show(theirs)}, less than double"
        message = f"has {show(mine)}, but {above}; lowered to {show(result.weights[v])}"
        result.faults.append((kind, v, message))
