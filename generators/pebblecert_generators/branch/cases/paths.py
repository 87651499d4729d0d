"""The splits that lead to a case, the box they leave, and what symmetry rules out of it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.compiler import Array, kernel


class Step(NamedTuple):
    """One side of a split: C(vertex) > k if `first`, else C(vertex) <= k."""

    vertex: int
    k: int
    first: bool


class Overlap(NamedTuple):
    """C(vertex) > k would put the case inside the image of the closed case of path[closed].

    The vertex is -1 if the case is inside it already.
    """

    vertex: int
    k: int
    closed: int
    symmetry: int


def images(path: Sequence[Step], group: Array, lo: Array, hi: Array) -> list[Overlap]:
    """Apply rule 9 as far as it goes, lowering `hi` in place."""
    if len(group) == 1 or not path:
        return []
    found = np.full((len(lo) + 1, 3), -1, np.int64)
    _scan(np.array(path, np.int64), group, lo, hi, found)
    if found[-1, 1] >= 0:
        return [Overlap(-1, *found[-1].tolist())]
    return [Overlap(v, *row) for v, row in enumerate(found.tolist()) if row[1] >= 0]


def relied_on(path: Sequence[Step], image: Overlap, group: Array) -> frozenset[Step]:
    """The steps without which the image would not close its case."""
    closed = {v: k + 1 for v, k, first in path[: image.closed] if first}
    closed[path[image.closed].vertex] = path[image.closed].k + 1
    wanted = {int(group[image.symmetry, v]): count for v, count in closed.items()}
    wanted.pop(image.vertex, None)
    return frozenset([path[image.closed], *paying(path, wanted)])


def paying(path: Sequence[Step], needs: dict[int, int]) -> list[Step]:
    """The earliest steps that guarantee `needs`."""
    left = dict(needs)
    return [
        s for s in path if s.first and 0 < left.get(s.vertex, 0) <= s.k + 1 and left.pop(s.vertex)
    ]


@kernel
def _scan(path: Array, group: Array, lo: Array, hi: Array, found: Array) -> None:
    for s in range(1, len(group)):
        lacking, wanted = len(lo), 0  # the one vertex where lo falls short of the image so far
        for i in range(len(path)):
            u, count = group[s, path[i, 0]], path[i, 1] + 1
            short = lo[u] < count
            if short and lacking < len(lo) and lacking != u:
                if path[i, 2]:
                    break
            elif path[i, 2]:
                if short:
                    lacking, wanted = u, count
            else:
                v, k = (u, count - 1) if short else (lacking, wanted - 1)
                if v == len(lo) or k < hi[v]:
                    found[v, 0], found[v, 1], found[v, 2] = k, i, s
                    if v == len(lo):
                        return
                    hi[v] = k
