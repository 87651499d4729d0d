"""A start solution: column generation's trees, cut down to the number that the model has."""

from __future__ import annotations

import heapq
import random
import time
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from .. import colgen
from ..interface import Problem
from ..reweight import Tree, Weighing, weigh
from ..trees.exact import float_bound
from ..trees.rooted import Rooted
from .model import Model

_PATIENCE = 150  # changes of a tree that gain nothing, before the search ends
_SHORT = 1e-7  # a greater shortfall is no solution of the model


class Start(NamedTuple):
    trees: list[Tree]
    weighing: Weighing


def unrestricted(problem: Problem, seconds: float) -> tuple[list[dict[int, float]], int | None]:
    """The weights of colgen's strategies, and their bound unless time cut the search short."""
    limited = replace(problem, time_limit=seconds, whole_graph=False)
    *_, best = (found for found in colgen.generate(limited, {}) if isinstance(found, dict))
    number = {label: v for v, label in enumerate(problem.labels)}
    weights = [
        {number[child]: float(Fraction(weight)) for _, child, weight in strategy["arcs"]}
        for strategy in best["proofs"][0]["strategies"]
    ]
    return weights, int(best["claim"]["upper"]) if limited.time_left() else None


def spanning(problem: Problem, weights: Mapping[int, float], chance: random.Random) -> Tree:
    """Hang each vertex from its heaviest neighbour, so that valid weights stay valid.

    Vertices without a weight join by shortest paths. Ties are broken at random.
    """
    tree: dict[int, int] = {}
    waiting = [(0.0, 0, 0.0, problem.root)]
    while waiting:
        _, depth, _, u = heapq.heappop(waiting)
        for v in problem.neighbours[u]:
            if v != problem.root and v not in tree:
                tree[v] = u
                weight = round(weights.get(v, 0), 9)
                heapq.heappush(waiting, (-weight, depth + 1, chance.random(), v))
    return tree


class Search:
    """Local search over spanning trees, as many as the model has, weighed under its cap."""

    def __init__(self, model: Model, rooted: Rooted, seconds: float) -> None:
        self.model, self.problem = model, model.problem
        self.chance = random.Random(model.problem.seed)
        self.penalty = 2.0 ** (rooted.eccentricity + 3)
        self.end = time.monotonic() + seconds

    def run(self, pool: list[dict[int, float]], goal: int) -> Start | None:
        """The best solution found, which is the first to promise the bound `goal` if one does."""
        count, chance = self.model.trees, self.chance
        best = self.weighed([{}], count)  # T copies of one breadth-first tree always fit
        current = self.weighed((pool * count)[: max(count, len(pool))])
        while current and len(current.trees) > count:
            weights = sorted(current.weighing.weights, key=lambda w: -sum(w.values()))
            current = self.weighed(weights[: max(count, len(weights) * 4 // 5)])
        current, idle = current or best, 0
        while current:
            if current.weighing.shortfall < _SHORT and (
                best is None or current.weighing.ratio < best.weighing.ratio - 1e-6
            ):
                best, idle = current, 0
            reached = best and float_bound(best.weighing.ratio) <= goal
            if reached or idle > _PATIENCE or time.monotonic() > self.end:
                break
            idle += 1
            weights = list(current.weighing.weights)
            t = min(
                chance.sample(range(count), min(2, count)), key=lambda t: sum(weights[t].values())
            )
            other = chance.choice(pool if chance.random() < 0.5 else weights)
            weights[t] = {v: w * chance.uniform(0.4, 1) for v, w in other.items()}
            changed = self.weighed(weights)
            changed = changed and self.weighed(changed.weighing.weights)
            if changed and changed.weighing.ratio <= current.weighing.ratio + 1e-6:
                current = changed
        return best

    def weighed(self, hints: list[dict[int, float]], copies: int = 1) -> Start | None:
        """The trees that these weights suggest, with their best weights."""
        model = self.model
        trees = [spanning(self.problem, hint, self.chance) for hint in hints] * copies
        found = weigh(self.problem, trees, model.mirror, model.cap / model.strategies, self.penalty)
        return Start(trees, found) if found else None
