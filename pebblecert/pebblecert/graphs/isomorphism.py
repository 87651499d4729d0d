"""Whether two graphs are the same but for their labels."""

from __future__ import annotations

from typing import Any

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
    (first, ours), (second, theirs) = _without_twins(a), _without_twins(b)
    sizes = {"color1": list(map(len, ours)), "color2": list(map(len, theirs))}
    same, images, _ = first.isomorphic_bliss(second, return_mapping_12=True, **sizes)
    if not same:
        return None
    image: dict[int, int] = {}
    for twins, i in zip(ours, images, strict=True):
        image.update(zip(twins, theirs[i], strict=True))
    return [image[v] for v in range(len(a.labels))]


def _without_twins(graph: Graph) -> tuple[Any, list[list[int]]]:
    """A vertex for each class of vertices with the same neighbours, and those classes.

    BLISS takes cubic time on twins, such as the leaves of a star.
    """
    from pebblecert_generators.symmetry import compiled_graph

    classes: dict[tuple[int, ...], list[int]] = {}
    for v, near in enumerate(graph.neighbours):
        classes.setdefault(near, []).append(v)
    number = {twins[0]: i for i, twins in enumerate(classes.values())}
    edges = [(number[u], number[v]) for u, v in graph.edges if u in number and v in number]
    return compiled_graph()(len(classes), edges), list(classes.values())


def _labelled(graph: Graph) -> set[frozenset[str]]:
    return {frozenset((graph.labels[u], graph.labels[v])) for u, v in graph.edges}
