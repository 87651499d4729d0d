"""Whether two graphs are the same but for their labels."""

from __future__ import annotations

from .graph import Graph


def isomorphic(a: Graph, b: Graph) -> bool:
    """Decided by igraph's BLISS, which is loaded only if the easy cases do not apply."""
    if a.neighbours == b.neighbours:
        return True
    if sorted(map(len, a.neighbours)) != sorted(map(len, b.neighbours)):
        return False
    return _labelled(a) == _labelled(b) or isomorphism(a, b) is not None


def isomorphism(a: Graph, b: Graph) -> list[int] | None:
    """The image in `b` of each vertex of `a`, if the two are isomorphic."""
    import igraph

    first, second = (igraph.Graph(n=len(g.labels), edges=g.edges) for g in (a, b))
    same, images, _ = first.isomorphic_bliss(second, return_mapping_12=True)
    return list(images) if same else None


def _labelled(graph: Graph) -> set[frozenset[str]]:
    return {frozenset((graph.labels[u], graph.labels[v])) for u, v in graph.edges}
