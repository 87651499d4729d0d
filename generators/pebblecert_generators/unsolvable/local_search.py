"""Look for large unsolvable configurations directly, so that the lower bound is good early."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..branch.compiled import Array, Terrain, distances, draw, kernel, survey
from ..interface import Problem
from . import exhaustive
from .exhaustive import Solver

BUDGET = 1000  # positions for one decision; the checker's own budget is far larger


def path_partition(problem: Problem) -> list[int]:
    """Cut a shortest-path tree into longest paths, and put 2^length - 1 at the far end of each.

    On a tree this is the largest unsolvable configuration (Chung). Elsewhere it is often solvable.
    """
    height = distances(problem.neighbours, problem.root)
    piles, covered = [0] * len(height), {problem.root}
    for end in sorted(range(len(height)), key=lambda v: -height[v]):
        v = end
        while v not in covered:
            covered.add(v)
            piles[end] = 2 * piles[end] + 1
            v = min(problem.neighbours[v], key=height.__getitem__)
    return piles


def improving(problem: Problem, known: int, ceiling: int) -> Iterator[list[int]]:
    """Unsolvable configurations, each larger than `known` and the last, and below `ceiling`."""
    land = survey(problem.neighbours, problem.root, problem.seed)
    solver, n = exhaustive.solver(land, 2 * ceiling + 1), len(problem.labels)
    states = np.zeros((4, n), np.int64)
    allowance = min(200 * n**4, 2 * 10**8)  # moves to look at: about a second at most
    for _ in range(n):
        if known >= ceiling - 1 or solver.tried[0] > allowance or problem.time_left() == 0:
            return
        _climb(land, solver, states, ceiling, min(allowance, solver.tried[0] + allowance // 4))
        if states[2].sum() > known:
            known = int(states[2].sum())
            yield states[2].tolist()


@kernel
def _climb(land: Terrain, solver: Solver, states: Array, ceiling: int, until: int) -> None:
    """From nothing, again and again take some pebbles off and fill up. The best is in states[2]."""
    current, trial, best, order = states[0], states[1], states[2], states[3]
    n, random, size, record = len(current), land.random, 0, 0
    for v in range(n):
        current[v], order[v] = 0, v
    for _ in range(3 * n):
        for v in range(n):
            trial[v] = current[v] if draw(random, 4) else draw(random, current[v] + 1) // 2
            other = draw(random, v + 1)
            order[v], order[other] = order[other], order[v]
        far = order[0]
        for i in range(draw(random, n)):
            far = order[i] if land.height[order[i]] > land.height[far] else far
        total = 0
        for v in range(n):
            total += trial[v]
        for i in range(-1, 2 * n):  # a far pile first, then singles, then whatever still fits
            if solver.tried[0] > until:
                return
            v = far if i < 0 else order[i % n]
            most = min(ceiling - total, (1 << min(land.height[v], 40)) - 1 - trial[v])
            if i < 0 and draw(random, 2):
                most = draw(random, most + 1)
            elif 0 <= i < n:
                most = min(most, 1 - trial[v] % 2)
            total += _fill(land.gates, solver, trial, v, most)
        if total >= size - (draw(random, 4) == 0):
            current, trial, size = trial, current, total
            if size > record:
                record = size
                for v in range(n):
                    best[v] = current[v]


@kernel
def _fill(gates: Array, solver: Solver, configuration: Array, v: int, most: int) -> int:
    """Add as many pebbles at v as keep the configuration unsolvable, up to `most`."""
    before, fits, more = configuration[v], 0, 1
    while fits < most:
        configuration[v] = before + more
        if exhaustive.decide(gates, solver, configuration, BUDGET) == exhaustive.UNSOLVABLE:
            fits = more
        else:
            most = more - 1
        more = (fits + most + 1) // 2
    configuration[v] = before + fits
    return fits
