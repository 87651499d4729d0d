"""The roots to search, one for each orbit, and the proofs that need no search."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

from pebblecert_generators import Problem, Strategy
from pebblecert_verifier.limits import MAX_DIGITS

from ..errors import InputError
from ..graphs import Graph
from .jobs import AUTOMORPHISMS
from .proofs import Part
from .run import Run

MAX_ARCS = 10_000_000  # vertices times orbits: one tree for each is about 250 MB
HASTY_ARCS = 100_000  # the same, for a search that is stopped before it has its orbits


def choose_roots(run: Run) -> None:
    """Give a run on a whole graph its roots, and the symmetries that cover the other vertices."""
    graph, labels = run.graph, run.graph.labels
    if max(graph.distances(run.root or 0).values()) > MAX_DIGITS * math.log2(10):
        limit = f"the checker's limit of {MAX_DIGITS} digits"
        raise InputError(f"the graph is so long that its pebbling number is past {limit}")
    if run.root is not None:
        return
    classes = _twins(graph)
    found = _automorphisms(run, classes)
    maps = [dict(zip(c, c[1:] + c[:1], strict=True)) for c in classes if len(c) > 1] + (found or [])
    firsts = _orbit_minima(len(labels), maps)
    if found is None and len(firsts) * len(labels) > HASTY_ARCS:
        if run.interrupted:
            raise KeyboardInterrupt
        raise InputError(
            "the search for the graph's symmetries did not finish; allow more time, or choose one"
            " root with --root"
        )
    if len(firsts) * len(labels) > MAX_ARCS:
        raise InputError(
            f"the graph has {len(labels):,} vertices in {len(firsts):,} orbits, so a certificate "
            "for every root would be too large to check; choose one root with --root"
        )

    def remoteness(v: int) -> tuple[int, int]:
        distances = graph.distances(v).values()
        return max(distances), sum(1 << d for d in distances)

    run.roots = sorted(firsts, key=remoteness, reverse=True)
    run.symmetries = [{labels[v]: labels[each[v]] for v in sorted(each)} for each in maps]


def _twins(graph: Graph) -> list[list[int]]:
    """The classes of vertices that have the same neighbours, apart from each other."""
    alike: dict[frozenset[int], list[int]] = defaultdict(list)
    for v, near in enumerate(graph.neighbours):
        alike[frozenset(near)].append(v)
        alike[frozenset((v, *near))].append(v)
    classes = [each for each in alike.values() if len(each) > 1]
    alone = set(range(len(graph.labels))).difference(*classes)
    return sorted([*classes, *([v] for v in alone)])


def _automorphisms(run: Run, classes: list[list[int]]) -> list[dict[int, int]] | None:
    """Those that permute the classes of twins, or None if they were not found in time.

    A worker finds them, since that search cannot be stopped. Twins are what makes it slow.
    """
    where = {v: i for i, each in enumerate(classes) for v in each}
    near = [{where[v] for v in run.graph.neighbours[each[0]]} for each in classes]
    payload = {
        "neighbours": [sorted(others - {i}) for i, others in enumerate(near)],
        "colours": [2 * len(each) + (i in near[i]) for i, each in enumerate(classes)],
    }
    event = run.workers.call(AUTOMORPHISMS, payload, run.time_left(), run.over)
    if event is None or event.kind == "failed":
        run.note(
            f"the search for symmetries {f'failed: {event.value}' if event else 'was stopped'}"
        )
        return None
    return [
        {v: u for i, j in each for v, u in zip(classes[i], classes[j], strict=True)}
        for each in event.value
    ]


def _orbit_minima(size: int, maps: Sequence[dict[int, int]]) -> list[int]:
    pairs = (pair for each in maps for pair in each.items())
    joined = Graph.from_edges(map(str, range(size)), pairs)
    minima, seen = [], set[int]()
    for v in range(size):
        if v not in seen:
            minima.append(v)
            seen.update(joined.distances(v))
    return minima


def obvious_configuration(graph: Graph, root: int) -> list[int]:
    """The larger of two unsolvable configurations: one pebble a vertex, or 2^d - 1 far away."""
    far, distance = graph.distances(root).popitem()
    vertices = range(len(graph.labels))
    if 1 << distance > len(vertices):
        return [(1 << distance) - 1 if v == far else 0 for v in vertices]
    return [int(v != root) for v in vertices]


def spanning_tree_proof(graph: Graph, root: int, t: int) -> Part:
    """One strategy: a breadth-first tree, with the least whole weights that double."""
    distance = graph.distances(root)
    weight = dict.fromkeys(distance, 1)
    arcs = []
    for v in list(distance)[:0:-1]:
        above = (u for u in graph.neighbours[v] if distance[u] < distance[v])
        parent = max(above, key=weight.__getitem__)
        weight[parent] = max(weight[parent], 2 * weight[v])
        arcs.append((parent, v, weight[v]))
    upper = sum(weight.values()) + (t - 2) * weight[root] + 1
    certificate = Problem(graph.labels, graph.neighbours, root).certificate([Strategy(arcs[::-1])])
    return Part.of("upper", upper, certificate["proofs"][0])
