"""How both tree generators begin, before any kernel or solver is loaded."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

from ..interface import Note, Option
from .rooted import Rooted

_FLOAT_ECCENTRICITY = 900  # weights of 2^eccentricity times K, and their sums, must fit a float

EFFORT = Option("effort", float, 1.0, "scales the steps that the search may take", minimum=0.01)


def opening(
    graph: Rooted, weights: list[int], certificate: dict[str, Any]
) -> Generator[dict[str, Any] | Note, None, bool]:
    """Yield the certificate of the shortest paths. Return whether a search may improve on it."""
    yield certificate
    problem = graph.problem
    if graph.is_tree or graph.total(weights) < max(graph.floor, problem.target or 0):
        return False
    if graph.eccentricity + graph.toll.bit_length() > _FLOAT_ECCENTRICITY:
        yield Note(
            f"the bound is above 2^{_FLOAT_ECCENTRICITY}, too large for a search in floating point,"
            " so only shortest paths were used"
        )
        return False
    return problem.time_left() > 0
