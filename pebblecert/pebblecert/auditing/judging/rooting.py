"""Tell which vertex each published tree is rooted at, whatever its file is called."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pebblecert_verifier.verdict import quote

from ...errors import InputError
from ...graphs import Graph
from .mending import ZERO, Entry, Mended, mend

_CANDIDATES = 12  # roots tried for one table, besides the expected ones


def root_and_mend(graph: Graph, entry: Entry, expected: Sequence[int], named: bool) -> Mended:
    """Mend a table under the root that keeps most of it.

    `expected` are the root that the table should have and its mirror image. They have the
    benefit of the doubt, unless only the claim (`named` is false) speaks against the table's arcs.
    """
    if entry.arcs and expected:
        entry = _oriented(entry, entry.arcs, expected[0])
    heads = {v for _, v in entry.arcs or ()}
    favoured = []
    for root in expected:
        if named or root not in heads:
            favoured.append(mend(graph, entry, root))
            if not favoured[-1].faults:
                return favoured[-1]
    if entry.arcs and all(u in heads for u, _ in entry.arcs) and any(t.parent for t in favoured):
        return max(favoured, key=lambda tree: (tree.kept(), len(tree.parent)))  # on a cycle
    others = [mend(graph, entry, root) for root in _candidates(graph, entry) or [*expected, 0][:1]]
    best = max(favoured + others, key=Mended.kept)
    likely = max(favoured, key=Mended.kept, default=best)
    return likely if 2 * likely.kept() >= best.kept() else best


def _candidates(graph: Graph, entry: Entry) -> list[int]:
    """The ends of arcs that have no parent, or else the neighbours of the heaviest vertex."""
    weights = {v: weight for v, weight in (entry.weights or {}).items() if weight}
    if entry.arcs:
        heads = {v for _, v in entry.arcs}
        arcs = sorted(entry.arcs, key=lambda arc: -weights.get(arc[1], ZERO))
        tops = [u for u, _ in arcs if u not in heads] or [u for u, _ in arcs]
    elif weights:
        heaviest = max(weights, key=weights.__getitem__)
        tops = [u for u in graph.neighbours[heaviest] if u not in weights]
    else:
        tops = []
    return list(dict.fromkeys(tops))[:_CANDIDATES]


def _oriented(entry: Entry, arcs: Sequence[tuple[int, int]], root: int) -> Entry:
    """Direct a list of edges away from the root, if they form a tree but do not as arcs."""
    if entry.directed and len({v for _, v in arcs}) == len(arcs):
        return entry
    near: dict[int, list[int]] = {root: []}
    for u, v in arcs:
        near.setdefault(u, []).append(v)
        near.setdefault(v, []).append(u)
    parent, order = {root: root}, [root]
    for u in order:
        for v in near[u]:
            if v not in parent:
                parent[v] = u
                order.append(v)
    if len(order) == len(near) == len(arcs) + 1:
        return replace(entry, arcs=[(parent[v], v) for v in order[1:]])
    if not entry.directed:
        return replace(entry, arcs=[(v, u) if parent.get(u) == v else (u, v) for u, v in arcs])
    return entry


def common_root(graph: Graph, entries: Sequence[Entry], run: str) -> int:
    """The one root that best fits weights which come with neither a tree nor a named root."""
    roots = {root for entry in entries for root in _candidates(graph, entry)}
    kept = {root: sum(mend(graph, entry, root).kept() for entry in entries) for root in roots}
    most = max(kept.values(), default=0)
    best = sorted(root for root in roots if kept[root] == most)
    unweighted = [v for v in best if not any((entry.weights or {}).get(v) for entry in entries)]
    best = unweighted or best
    if len(best) != 1:
        options = " or ".join(quote(graph.labels[root]) for root in best[:5]) or "any vertex"
        raise InputError(f"{quote(run)}: these weights could be rooted at {options}; pass --root")
    return best[0]
