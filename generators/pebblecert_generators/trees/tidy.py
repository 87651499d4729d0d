"""Make a covering short: few strategies and small weights, for the same bound.

The slack between M/K and the next whole number is what pays for it.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..kernels.compiler import Floats
from ..kernels.random import uniform
from .cover import Cover

_ROWS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96)
_KS = sorted(factor * 2**i for i in range(40) for factor in (1, 3))
_STEPS_PER_CELL = 40
_REACH = 1.25  # annealing seldom gains more than this factor
_WARM, _COOL = 0.3, 0.02  # first temperatures, times K: for a fresh draw, and for a small change


class _Tidier:
    def __init__(self, cover: Cover, goal: int, steps: int) -> None:
        self.space, self.graph, self.arrays = cover.space, cover.space.graph, cover.space.arrays
        self.goal, self.steps = goal, steps
        self.slack = (goal * cover.k - cover.total) / cover.k + 0.02 + 1e-9 * goal

    def fits(self, k: int) -> bool:
        """Is there a whole M for this K that proves the goal, as far as the search can tell?"""
        return k > 0 and self.slack * k >= 1

    def settle(self, cover: Cover, warmth: float) -> Cover | None:
        """The covering if it proves the goal, or does so after annealing when it is in reach."""
        steps = min(_STEPS_PER_CELL * cover.weights.size, self.steps // 8)
        if self.goal < cover.bound <= self.goal * _REACH + 1 and steps >= 2 * cover.weights.size:
            heat = warmth * cover.k / max(1.0, len(cover.weights) / 6) ** 2
            cover, taken = cover.annealed(steps, self.goal, heat, heat / 10)
            self.steps -= taken
        return cover if cover.bound <= self.goal else None

    def drawn(self, shares: Floats) -> Cover | None:
        """Draw a few trees in proportion to their multipliers, and give them equal ones."""
        tops = shares.max(axis=1)
        trees = shares / tops[:, None]
        direct = trees == 2.0 ** (1 - self.arrays.distance)
        order = np.lexsort(direct[:, self.arrays.order[:64][::-1]].T)  # like trees side by side
        trees, running = trees[order], np.cumsum(tops[order])

        def draw(rows: int, k: int) -> Cover:
            marks = (np.arange(rows) + uniform(self.arrays.random)) / rows * running[-1]
            sample = trees[np.searchsorted(running, marks)] * (1.01 * running[-1] / rows)
            return self.space.rounded(sample, k, rows)

        for rows in _ROWS:
            if rows > 3 * len(trees) or not self.graph.problem.time_left():
                break
            for k in (rows, 2 * rows, 8 * rows) if self.steps else (2 * rows,):
                if not self.fits(k):
                    continue
                draws = [draw(rows, k) for _ in range(3 if self.steps else 1)]
                if found := self.settle(min(draws, key=lambda cover: cover.total), _WARM):
                    return found
        return None

    def coarsened(self, cover: Cover) -> Cover:
        """The same strategies with the least K that bisection finds to be enough."""
        best, untried = cover, [k for k in _KS if k < cover.k]
        while untried and self.graph.problem.time_left():
            middle = len(untried) // 3
            found = cover.scaled(untried[middle], len(cover.weights))
            if found.bound <= self.goal:
                best, untried = found, untried[:middle]
            else:
                untried = untried[middle + 1 :]
        return best

    def shrunk(self, cover: Cover) -> Cover:
        """Give up strategies and halve K by turns, while the goal still holds."""
        fewer, divisor = max(1, len(cover.weights) // 4), 4
        while (fewer or divisor > 1) and self.graph.problem.time_left():
            if fewer:
                rows = len(cover.weights) - fewer
                found = self.settle(cover.scaled(cover.k, rows), _COOL) if rows > 0 else None
                fewer = min(fewer, max(1, rows // 4)) if found else fewer // 2
                cover = found or cover
            if divisor > 1:
                k = max((k for k in _KS if k * divisor <= cover.k), default=0)
                found = (
                    self.settle(cover.scaled(k, len(cover.weights)), _COOL)
                    if self.fits(k)
                    else None
                )
                cover, divisor = found or cover, divisor if found else divisor // 2
        return cover


def merged(cover: Cover) -> Cover:
    """Add up strategies wherever the sum is a strategy too. M and K stay as they are."""
    arrays, rows = cover.space.arrays, cover.weights[cover.weights.any(axis=1)]
    inner = np.flatnonzero(arrays.distance > 1)
    if len(inner) == 0 or len(rows) ** 2 * len(arrays.near) > 20_000_000:
        return replace(cover, weights=rows)
    degrees = np.diff(arrays.start)
    near = arrays.near[np.repeat(arrays.distance > 1, degrees)]
    starts = np.cumsum(degrees[inner]) - degrees[inner]
    kept = 0
    for row in rows.copy():
        sums = rows[:kept] + row
        fits = (np.maximum.reduceat(sums[:, near], starts, axis=1) >= 2 * sums[:, inner]).all(
            axis=1
        )
        fits &= sums.max(axis=1) < 2**53  # so that the addition was exact
        if fits.any():
            rows[fits.argmax()] += row
        else:
            rows[kept] = row
            kept += 1
    return replace(cover, weights=rows[:kept])


def tidy(cover: Cover, shares: Floats, goal: int, steps: int) -> Cover:
    """A short covering that proves `goal`, as `cover` does. It was rounded from `shares`.

    Annealing takes at most `steps` steps to find one, and as many to shrink it.
    """
    tidier = _Tidier(cover, goal, steps)
    short = tidier.drawn(shares) if len(shares) else None
    short = merged(short or tidier.coarsened(cover))
    tidier.steps = steps
    return merged(tidier.shrunk(short)) if steps else short
