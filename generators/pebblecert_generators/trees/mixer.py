"""Drives the mixing kernel, and reads coverings off it."""

from __future__ import annotations

import numpy as np

from ..kernels.compiler import Floats
from . import mixing, pricing
from .cover import Space

_HEADS_PER_ROUND = 8
_SWEEPS = 16
_WORK_PER_CALL = 5_000_000  # between looks at the clock


class Mixer:
    """A pool of trees with multipliers that tend to the best covering."""

    def __init__(self, space: Space) -> None:
        graph = self.graph = space.graph
        self.arrays = space.arrays
        size, near, ceiling = graph.size, graph.neighbours, space.ceiling()
        self.tree = pricing.tree(size)
        self.heads = np.array([v for v in near[graph.root] if len(near[v]) > 1], np.int64)
        prices = np.minimum(ceiling, 1.0)
        farthest = self.arrays.distance == graph.eccentricity
        prices[farthest] += ceiling.max() / farthest.sum()
        room = max(4, min(2 * size + 8, 600, 800_000 // size))
        slope, signed, covered, y = np.zeros((4, size))
        self.mix = mixing.Mix(
            np.zeros((room, size), np.int64),
            np.zeros((room, size)),
            np.zeros(room, np.int64),
            np.zeros(room),
            np.minimum(prices, ceiling),
            slope,
            signed,
            covered,
            y,
            ceiling,
            float(graph.toll),
        )
        self.rounds = 0
        self.width = min(len(self.heads), _HEADS_PER_ROUND)
        self.round_cost = self.width * size * (_SWEEPS * graph.step_cost + room // 4)

    def play(self, rounds: int) -> None:
        """Play more rounds, or as many as the time limit allows."""
        stop = self.rounds + rounds
        while self.rounds < stop and self.graph.problem.time_left():
            count = min(stop - self.rounds, 1 + _WORK_PER_CALL // self.round_cost)
            turns = np.arange(self.rounds * self.width, (self.rounds + count) * self.width)
            heads = self.heads[turns % len(self.heads)].reshape(count, self.width)
            mixing.play(self.arrays, self.tree, self.mix, heads, _SWEEPS)
            self.rounds += count

    def shares(self) -> Floats:
        """The trees in use, a row each, times their multipliers."""
        mix = self.mix
        used = np.flatnonzero(mix.multipliers > 0)
        rows, places = np.nonzero(np.arange(self.graph.size) < mix.lengths[used, None])
        trees = used[rows]
        shares = np.zeros((len(used), self.graph.size))
        shares[rows, mix.vertices[trees, places]] = (
            mix.weights[trees, places] * mix.multipliers[trees]
        )
        return shares

    def estimate(self) -> float:
        """The M/K that the prices point to. It is no bound in either direction."""
        return float(self.mix.base.sum())
