"""The objects that the rules speak of. Vertices are numbered from 0."""

from __future__ import annotations

from typing import Any, Dict, Iterable, List, NamedTuple, Set, Tuple

Graph = List[Set[int]]  # G[v] is the set of v's neighbours
Vector = Dict[int, int]  # a function on the vertices, 0 where it is left out
Moves = List[Tuple[int, int, int]]  # from, to, count


class Fault(Exception):
    """A test has failed. The module `wording` has a sentence for each name."""

    def __init__(self, name: str, **values: Any) -> None:
        self.name, self.values = name, values


class Quantity(NamedTuple):
    """What a proof bounds: the least size from which every C can put t pebbles on the root."""

    t: int
    occupied: bool  # whether the size of C is |C| + q(C), and not |C|


class Inequality(NamedTuple):
    """Every unsolvable C >= P has w.C + p.(C mod 2) <= b."""

    w: Vector
    p: Vector
    b: int
    P: Vector


Terms = Iterable[Tuple[int, Inequality]]  # inequalities with their multipliers


def dot(w: Vector, D: Vector) -> int:
    return sum(w.get(v, 0) * D[v] for v in D)


def distances(G: Graph, source: int, avoid: int | None = None) -> Vector:
    """Distances from `source` along paths that miss `avoid`, nearest vertices first."""
    distance, queue = {source: 0}, [source]
    for u in queue:
        for v in G[u]:
            if v not in distance and v != avoid:
                distance[v] = distance[u] + 1
                queue.append(v)
    return distance


def simple_connected_graph(order: int, edges: Iterable[tuple[int, int]]) -> Graph:
    if order == 0:
        raise Fault("no vertices")
    G: Graph = [set() for _ in range(order)]
    for u, v in edges:
        if u == v or v in G[u]:
            raise Fault("loop" if u == v else "edge twice", u=u, v=v)
        G[u].add(v)
        G[v].add(u)
    unreached = set(range(order)).difference(distances(G, 0))
    if unreached:
        raise Fault("not connected", v=min(unreached), first=0)
    return G
