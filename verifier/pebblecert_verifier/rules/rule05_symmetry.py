"""Rule 5. Roots that an automorphism joins have the same bounds."""

from __future__ import annotations

from .definitions import Fault, Graph, Vector


def automorphism(G: Graph, sigma: Vector, r: int | None) -> None:
    """Test a map, which fixes the vertices that it leaves out. It must fix r, if r is given."""
    missed = sigma.keys() - sigma.values()
    if missed:
        raise Fault("no permutation", v=min(missed))
    if r is not None and sigma.get(r, r) != r:
        raise Fault("root is moved", v=r)
    for u in sigma:
        for v in G[u]:
            if sigma.get(v, v) not in G[sigma[u]]:
                raise Fault("image is no edge", u=u, v=v, x=sigma[u], y=sigma.get(v, v))


def orbits(G: Graph, maps: list[Vector]) -> Vector:
    """For each vertex, the first vertex of its orbit."""
    images: list[list[int]] = [[] for _ in G]
    for sigma in maps:
        for v in sigma:
            images[v].append(sigma[v])
    orbit: Vector = {}
    for first in range(len(G)):
        reached = [first]
        for v in reached:
            if v not in orbit:
                orbit[v] = first
                reached += images[v]
    return orbit
