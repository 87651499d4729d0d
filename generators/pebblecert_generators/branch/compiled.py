"""The graph as the kernels of `branch` take it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import symmetry
from ..kernels.compiler import Array, kernel
from ..kernels.random import below as draw

__all__ = ["FAR", "Array", "Terrain", "distances", "draw", "kernel", "stabiliser", "survey"]


FAR = 10_000  # the distance between vertices that only the root joins
MAX_SYMMETRIES = 200


class Terrain(NamedTuple):
    """A rooted graph. `near` leaves the root out; `gates` are the root's neighbours."""

    root: int
    near: Array
    degree: Array
    gates: Array
    height: Array  # distance from the root
    distance: Array  # between two vertices, avoiding the root
    random: Array  # the state of `draw`


def survey(neighbours: Sequence[Sequence[int]], root: int, seed: int) -> Terrain:
    n = len(neighbours)
    inner = [[u for u in near if root not in (u, v)] for v, near in enumerate(neighbours)]
    near = np.zeros((n, max(map(len, neighbours))), np.int16)
    for v, row in enumerate(inner):
        near[v, : len(row)] = row
    return Terrain(
        root,
        near,
        np.array([len(row) for row in inner], np.int16),
        np.array(neighbours[root], np.int16),
        np.array(distances(neighbours, root), np.int16),
        np.array([distances(inner, v) for v in range(n)], np.int16),
        np.array([(seed * 0x9E3779B97F4A7C15 + 1) % 2**64], np.uint64),
    )


def distances(neighbours: Sequence[Sequence[int]], source: int) -> list[int]:
    distance, queue = [FAR] * len(neighbours), [source]
    distance[source] = 0
    for u in queue:
        for v in neighbours[u]:
            if distance[v] == FAR:
                distance[v] = distance[u] + 1
                queue.append(v)
    return distance


def stabiliser(neighbours: Sequence[Sequence[int]], root: int) -> Array:
    """Automorphisms that fix the root, the identity first. Of a large group, the simplest ones."""
    generators = symmetry.generators(neighbours, root)
    found = [tuple(range(len(neighbours)))]
    seen = set(found)
    for element in found:
        for generator in generators:
            product = tuple(generator[v] for v in element)
            if product not in seen and len(found) < MAX_SYMMETRIES:
                seen.add(product)
                found.append(product)
    return np.array(found, np.int16)
