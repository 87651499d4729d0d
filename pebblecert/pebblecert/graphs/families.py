"""Constructions of the named graphs. Each checks its size before it builds anything."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations, permutations, product

from ..errors import InputError
from .graph import Graph, check_size
from .products import cartesian_product

# Lemke and Bruhat are labelled as in the figures of Flocco, Pulaj and Yerger (2024).
_LEMKE = (
    "1-2 1-3 2-4 3-5 3-6 3-7 4-5 4-6 4-7 4-8 5-8 6-8 7-8",
    "1-2 1-3 2-3 2-4 3-5 3-6 3-7 4-5 4-8 5-8 6-8 7-8",
    "1-2 1-3 2-4 3-5 3-6 3-7 4-5 4-7 4-8 5-6 5-8 6-7 6-8 7-8",
    "1-2 1-3 2-3 2-4 3-5 3-6 3-7 4-5 4-6 4-7 4-8 5-6 5-7 5-8 6-7 6-8 7-8",
)
_BRUHAT_4 = """
    1-2 1-3 1-5 2-4 2-8 3-4 3-21 4-24 5-6 5-9 6-7 6-10 7-8 7-11 8-12 9-10 9-17 10-13 11-12 11-14
    12-20 13-14 13-15 14-16 15-16 15-18 16-19 17-18 17-21 18-22 19-20 19-23 20-24 21-22 22-23 23-24
"""
_BLANUSA = (
    """0-1 0-5 0-16 1-2 1-17 2-3 2-14 3-4 3-8 4-5 4-17 5-6 6-7 6-11 7-8 7-17 8-9 9-10 9-13 10-11
    10-15 11-12 12-13 12-16 13-14 14-15 15-16""",
    """0-1 0-8 0-9 1-10 1-11 2-10 2-12 2-14 3-4 3-12 3-13 4-14 4-17 5-12 5-15 5-16 6-9 6-11 6-16 7-9
    7-15 7-17 8-13 8-14 10-13 11-15 16-17""",
)


def _require(holds: bool, condition: str) -> None:
    if not holds:
        raise InputError(f"it needs {condition}")


def _pairs(table: str) -> list[tuple[int, int]]:
    return [(int(u), int(v)) for u, v in (pair.split("-") for pair in table.split())]


def _numbered(n: int, edges: Iterable[tuple[int, int]]) -> Graph:
    check_size(n)
    return Graph.from_edges(map(str, range(n)), edges)


def _lettered(n: int, edges: Iterable[tuple[int, int]]) -> Graph:
    """Vertices v1 to vn, with edges that count from 1."""
    return Graph.from_edges((f"v{v + 1}" for v in range(n)), ((u - 1, v - 1) for u, v in edges))


def _ring(n: int, first: int = 0, step: int = 1) -> list[tuple[int, int]]:
    check_size(n)
    return [(first + i, first + (i + step) % n) for i in range(n)]


def path(n: int) -> Graph:
    _require(n >= 1, "N >= 1")
    return _numbered(n, ((v, v + 1) for v in range(n - 1)))


def cycle(n: int) -> Graph:
    _require(n >= 3, "N >= 3")
    return _numbered(n, _ring(n))


def complete(n: int) -> Graph:
    _require(n >= 1, "N >= 1")
    check_size(n, math.comb(n, 2))
    return _numbered(n, combinations(range(n), 2))


def complete_bipartite(m: int, n: int) -> Graph:
    _require(min(m, n) >= 1, "M >= 1 and N >= 1")
    check_size(m + n, m * n)
    return _numbered(m + n, product(range(m), range(m, m + n)))


def star(n: int) -> Graph:
    _require(n >= 1, "N >= 1")
    return complete_bipartite(1, n)


def wheel(n: int) -> Graph:
    _require(n >= 3, "N >= 3")
    return _numbered(n + 1, _ring(n, first=1) + [(0, v + 1) for v in range(n)])


def grid(m: int, n: int) -> Graph:
    _require(min(m, n) >= 1, "M >= 1 and N >= 1")
    return cartesian_product(replace(path(side), name=f"path:{side}") for side in (m, n))


def cube(d: int) -> Graph:
    n = 2 ** min(d, 64)
    return _numbered(n, ((v, v | 1 << i) for v in range(n) for i in range(d) if not v >> i & 1))


def generalized_petersen(n: int = 5, k: int = 2) -> Graph:
    _require(1 <= k < n / 2, "1 <= K < N/2")
    return _numbered(2 * n, _ring(n) + _ring(n, n, k) + [(v, n + v) for v in range(n)])


def kneser(n: int, k: int) -> Graph:
    _require(1 <= k < n / 2 or (n, k) == (2, 1), "1 <= K < N/2 to be connected")
    check_size(max(n, 2 ** min(k, 64)))  # both are at most the number of vertices
    size = math.comb(n, k)
    check_size(size, size * math.comb(n - k, k) // 2)
    index = {subset: v for v, subset in enumerate(combinations(range(n), k))}
    edges = (
        (v, index[other])
        for subset, v in index.items()
        for other in combinations([i for i in range(subset[0], n) if i not in subset], k)
    )
    return _numbered(size, edges)


def heawood() -> Graph:
    return _numbered(14, _ring(14) + _ring(14, step=5)[::2])


def coxeter() -> Graph:
    rings = [edge for i in range(3) for edge in _ring(7, 7 * i, 2**i)]
    return _numbered(28, rings + [(v, 21 + v % 7) for v in range(21)])


def dodecahedron() -> Graph:
    return generalized_petersen(10, 2)


def flower(n: int) -> Graph:
    """Claws with centres 0..n-1, their leaves joined by one cycle of length n and one of 2n."""
    _require(n >= 3 and n % 2 == 1, "an odd N >= 3")
    return _numbered(
        4 * n, _ring(n, n) + _ring(2 * n, 2 * n) + [(v % n, v) for v in range(n, 4 * n)]
    )


def blanusa(k: int) -> Graph:
    _require(k in (1, 2), "K = 1 or 2")
    return _numbered(18, _pairs(_BLANUSA[k - 1]))


def lemke(k: int = 1) -> Graph:
    _require(1 <= k <= 4, "K = 1, 2, 3 or 4")
    return _lettered(8, _pairs(_LEMKE[k - 1]))


def bruhat(n: int) -> Graph:
    """Permutations in lexicographic order, joined by swaps of adjacent places."""
    _require(n >= 1, "N >= 1")
    check_size(math.factorial(min(n, 20)))
    if n == 4:
        return _lettered(24, _pairs(_BRUHAT_4))
    index = {p: v for v, p in enumerate(permutations(range(n)), 1)}
    edges = (
        (v, index[(*p[:i], p[i + 1], p[i], *p[i + 2 :])])
        for p, v in index.items()
        for i in range(n - 1)
        if p[i] < p[i + 1]
    )
    return _lettered(len(index), edges)
