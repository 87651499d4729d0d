"""Breadth-first search."""

from __future__ import annotations

from collections.abc import Sequence


def breadth_first(
    neighbours: Sequence[Sequence[int]], source: int, avoiding: int | None = None
) -> dict[int, int]:
    """The distance to each vertex that a path from `source` reaches, nearest vertices first."""
    distance, queue = {source: 0}, [source]
    for u in queue:
        for v in neighbours[u]:
            if v not in distance and v != avoiding:
                distance[v] = distance[u] + 1
                queue.append(v)
    return distance
