"""Rule 9. If an automorphism sigma fixes r, then C is unsolvable just if sigma C is."""

from __future__ import annotations

from .definitions import Fault, Inequality, Vector
from .rule04_cases import Box


def carried(sigma: Vector, inequality: Inequality) -> Inequality:
    """sigma carries (w, p, b, P) to (sigma w, sigma p, b, sigma P)."""
    if not sigma:
        return inequality
    w, p, b, P = inequality
    return Inequality(moved(sigma, w), moved(sigma, p), b, moved(sigma, P))


def moved(sigma: Vector, w: Vector) -> Vector:
    return {sigma.get(v, v): x for v, x in w.items()}


def image(box: Box, v: int, k: int, sigma: Vector) -> None:
    """Test that sigma L <= lo, where L is the lo of the closed first case of the split [v, k]."""
    L: Vector = {}
    for split in box.path:
        if not split.second:
            L[split.v] = split.k + 1
        elif (split.v, split.k) == (v, k):
            L[v] = k + 1
            break
    else:
        raise Fault("no closed case", v=v, least=k + 1)
    for u, count in moved(sigma, L).items():
        if box.lo[u] < count:
            raise Fault("outside the image", v=u, count=count, lo=box.lo[u])
