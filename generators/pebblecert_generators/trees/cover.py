"""A covering in whole numbers, as a matrix with one strategy to a row."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..interface import Strategy
from ..kernels.compiler import Floats
from ..kernels.graph import Graph
from . import balancing
from .rooted import Rooted

_FINE = 3**3 * 5 * 7 * 2**29  # sums of thousands of these are still exact in a float
_STEPS_PER_CALL = 20_000  # between looks at the clock


@dataclass(frozen=True)
class Cover:
    """Strategies whose sum is at least `k` at every vertex but the root."""

    graph: Rooted
    arrays: Graph
    weights: Floats
    k: int

    @cached_property
    def total(self) -> int:
        """M."""
        rough = float(self.weights.sum())
        return int(rough) if rough < 2**53 else sum(map(int, self.weights.ravel().tolist()))

    @property
    def bound(self) -> int:
        return self.total // self.k + 1

    def strategies(self) -> list[Strategy]:
        """The rows that are in use, heaviest first, without a common factor."""
        rows = [list(map(int, row)) for row in self.weights.tolist() if any(row)]
        return self.graph.strategies(sorted(rows, key=sum, reverse=True))

    def scaled(self, k: int, rows: int) -> Cover:
        return rounded(self.graph, self.arrays, self.weights / self.k, k, rows)

    def annealed(self, steps: int, goal: int, hot: float, cold: float) -> tuple[Cover, int]:
        """The best covering met while cooling, or the first at `goal`, and the steps taken."""
        work, best = _work(self.graph, self.weights.copy(), self.k), self.weights.copy()
        enough, cooling = float(goal * self.k - 1), (cold / hot) ** (1 / steps)
        done = 0
        while done < steps and best.sum() > enough and self.graph.problem.time_left():
            chunk, heat = min(_STEPS_PER_CALL, steps - done), hot * cooling**done
            done += 1 + balancing.anneal(self.arrays, work, best, chunk, heat, cooling, enough)
        return Cover(self.graph, self.arrays, best, self.k), done


def precise(graph: Rooted, arrays: Graph, shares: Floats) -> Cover:
    """A covering whose K is so large that rounding loses no more than the floats already have."""
    return rounded(graph, arrays, shares, _FINE, len(shares) + 1)


def rounded(graph: Rooted, arrays: Graph, shares: Floats, k: int, rows: int) -> Cover:
    """A covering with this K and this many rows, near strategies `shares` whose K is 1.

    Rounding down keeps the doubling rule. What it leaves uncovered is then made good.
    """
    kept = shares[np.argsort(-shares.sum(axis=1), kind="stable")[:rows]]
    weights = np.zeros((rows, graph.size))
    weights[: len(kept)] = np.floor(kept * (k * (1 + 2.0**-44)))
    balancing.repair(arrays, _work(graph, weights, k))
    return Cover(graph, arrays, weights, k)


def _work(graph: Rooted, weights: Floats, k: int) -> balancing.Work:
    room = (
        weights.size + 2 * graph.size + 64
    )  # more than any one path; trimming stops when it runs out
    return balancing.Work(
        weights,
        float(k),
        np.minimum(weights, k).sum(axis=0),
        np.empty(room, np.int64),
        np.empty(room),
        np.empty(room, np.int64),
        np.zeros(2, np.int64),
    )
