"""A rooted graph by distance from the root, and the covering that needs no search."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain

from ..interface import Problem, Refusal, Strategy
from ..kernels.distances import breadth_first

MAX_ECCENTRICITY = 6500  # 2^6500 has 1,957 digits, and the checker reads 2,000


class Rooted:
    """A problem with its breadth-first order."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.size = problem, len(problem.labels)
        reached = breadth_first(problem.neighbours, problem.root)
        self.order, self.distance = list(reached), [reached[v] for v in range(self.size)]
        self.eccentricity = self.distance[self.order[-1]]
        if self.eccentricity > MAX_ECCENTRICITY:
            raise Refusal(
                f"a vertex is {self.eccentricity:,} edges from the root; beyond "
                f"{MAX_ECCENTRICITY:,} the weights have more digits than a certificate may hold"
            )
        self.arcs = sum(map(len, problem.neighbours))
        self.is_tree = self.arcs == 2 * (self.size - 1)
        self.floor: int = max(self.size, 2**self.eccentricity)  # no true bound is lower
        self.step_cost = self.eccentricity + 4  # of moving a vertex in a tree, in units of work

    def shortest_paths(self) -> list[int]:
        """The weights of one strategy that joins each vertex to the root, farthest first.

        A vertex hangs from the heaviest neighbour that is nearer to the root. On a tree, the
        weights are 2^height and sum to the pebbling number less one (Chung's path partition).
        """
        distance, near = self.distance, self.problem.neighbours
        weights = [0] * self.size
        for v in reversed(self.order[1:]):
            weights[v] = weights[v] or 1
            while distance[v] > 1:
                u = max((u for u in near[v] if distance[u] < distance[v]), key=weights.__getitem__)
                if weights[u] >= 2 * weights[v]:
                    break
                weights[u], v = 2 * weights[v], u
        return weights

    def strategies(self, rows: Sequence[Sequence[int]]) -> list[Strategy]:
        """The strategies with these weights, less any common factor, heaviest arcs first.

        Weights settle the tree: a vertex hangs from the root, or else from its heaviest neighbour.
        """
        root, near = self.problem.root, self.problem.neighbours
        unit = math.gcd(*chain.from_iterable(rows))
        found = []
        for row in rows:
            weight = row.__getitem__
            arcs = [
                (root if self.distance[v] == 1 else max(near[v], key=weight), v, row[v] // unit)
                for v in sorted(filter(weight, self.order), key=weight, reverse=True)
            ]
            found.append(Strategy(arcs))
        return found
