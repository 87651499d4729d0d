"""The strategies and maps that a shorter proof may use, and what each costs to print."""

from __future__ import annotations

import json
from collections.abc import Iterator
from math import gcd
from typing import Any

from pebblecert_verifier.graph import Graph
from pebblecert_verifier.limits import Budget
from pebblecert_verifier.rules.definitions import Inequality
from pebblecert_verifier.rules.rule09_symmetry_within_cases import carried
from pebblecert_verifier.upper import check_strategy
from pebblecert_verifier.verdict import Rejected

from ..interface import number

Term = tuple[int, int]  # a strategy and a map, by their places in the pool

MAX_IMAGES = 8  # of each strategy, beyond those that a proof already uses


def unlimited() -> Budget:
    return Budget(2**62, "shortening")


class Pool:
    """Strategies and maps are as a certificate writes them. Map 0 is the identity."""

    def __init__(self, graph: Graph, root: int, t: int) -> None:
        self.graph, self.root, self.t = graph, root, t
        self.strategies: list[dict[str, Any]] = []
        self.lengths: list[float] = []
        self.maps: list[dict[str, str]] = [{}]
        self._places: dict[str, int] = {}
        self._inequalities: dict[Term, Inequality] = {}

    def add_map(self, pairs: dict[str, str]) -> int:
        if pairs not in self.maps:
            self.maps.append(pairs)
        return self.maps.index(pairs)

    def add(self, strategy: dict[str, Any]) -> int:
        """The place of the strategy, with least whole weights and no multiplier, or Rejected."""
        arcs = self.graph.strategy(strategy, unlimited())[0].arcs
        name, unit = self.graph.labels, gcd(*(weight for _, _, weight in arcs)) or 1
        strategy = {key: value for key, value in strategy.items() if value and key != "multiplier"}
        strategy["arcs"] = [[name[u], name[v], number(weight // unit)] for u, v, weight in arcs]
        key = json.dumps(strategy, sort_keys=True)
        if key not in self._places:
            checked = check_strategy(self.graph, self.root, strategy, unlimited(), self.t)
            self._places[key] = len(self.strategies)
            self._inequalities[len(self.strategies), 0] = checked.inequality
            self.strategies.append(strategy)
            self.lengths.append(_length(strategy))
        return self._places[key]

    def inequality(self, term: Term) -> Inequality:
        if term not in self._inequalities:
            index = self.graph.index
            sigma = {index[a]: index[b] for a, b in self.maps[term[1]].items()}
            self._inequalities[term] = carried(sigma, self._inequalities[term[0], 0])
        return self._inequalities[term]

    def is_usable(self, term: Term, lo: list[int]) -> bool:
        return all(lo[v] >= count for v, count in self.inequality(term).P.items())

    def images(self, s: int) -> list[Term]:
        return [(s, g) for g in range(min(len(self.maps), MAX_IMAGES))]

    def simpler(self, s: int) -> Iterator[int]:
        """The valid strategies that lack one part of strategy s, the weightiest parts first."""
        for strategy in _lacking_one_part(self.strategies[s]):
            try:
                yield self.add(strategy)
            except Rejected:
                continue


def _length(strategy: dict[str, Any]) -> float:
    """About the numbers and names that it takes to print. A column of a table counts for 12."""
    plays = [moves for _, moves in (*strategy.get("top_ups", ()), *strategy.get("relays", ()))]
    plays += [strategy["moves"]] if "moves" in strategy else []
    table = 12 + len(strategy["arcs"]) + len(strategy.get("pairs_only", ())) / 4
    return table + sum(8 + 2 * len(moves) for moves in plays)


def _lacking_one_part(strategy: dict[str, Any]) -> Iterator[dict[str, Any]]:
    def without(key: str, i: int) -> dict[str, Any]:
        return {**strategy, key: strategy[key][:i] + strategy[key][i + 1 :]}

    if "moves" in strategy:
        yield {**strategy, "moves": []}
    for key in ("relays", "top_ups", "moves"):
        yield from (without(key, i) for i in range(len(strategy.get(key, ()))))
    parents, paired = {parent for parent, _, _ in strategy["arcs"]}, strategy.get("pairs_only", [])
    for i, (_, child, _) in enumerate(strategy["arcs"]):
        if child not in parents and len(strategy["arcs"]) > 1:
            yield {**without("arcs", i), "pairs_only": [v for v in paired if v != child]}
    yield from (without("pairs_only", i) for i in range(len(paired)))
