"""A proof of an upper bound in a form that is easy to edit, and the way back to a certificate's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import gcd, log10
from typing import Any

import numpy as np

from pebblecert_verifier.rules import upper_bounds
from pebblecert_verifier.rules.definitions import Fault
from pebblecert_verifier.rules.rule04_cases import Box
from pebblecert_verifier.upper import UpperBound

from ..interface import number
from .pool import Pool, Term, unlimited
from .program import LeafProgram

TERM_LENGTH = 3


@dataclass(frozen=True)
class Case:
    """A split or an image has its `entry`, where a map is one of the pool's. A leaf has terms."""

    lo: list[int]
    hi: list[int]
    entry: dict[str, Any] | None = None
    terms: tuple[Term, ...] = ()
    mass: float = 0  # the least sum of multipliers, which is large where the leaf barely closes

    @property
    def length(self) -> float:
        if self.entry:
            return 10
        return 20 + TERM_LENGTH * len(self.terms) + len(self.lo) * (1 + log10(1 + self.mass) / 2)


@dataclass(frozen=True)
class Draft:
    pool: Pool
    pebbles: int
    cases: list[Case]  # in preorder

    @classmethod
    def of(cls, proof: dict[str, Any], pool: Pool, pebbles: int) -> Draft:
        """A covering is a single leaf."""
        places = [-1, *map(pool.add, proof["strategies"])]
        maps = [0, *map(pool.add_map, proof.get("symmetries", ()))]
        walk = UpperBound(pool.graph, pool.root, pebbles, {**proof, "strategies": []}, unlimited())
        cases = []
        for entry in proof.get("cases") or [{"leaf": [[1, s, 0] for s in range(1, len(places))]}]:
            box = list(walk.box.lo), list(walk.box.hi)
            if "split" in entry:
                cases.append(Case(*box, entry))
                walk.case(entry)
                continue
            if "image" in entry:
                cases.append(Case(*box, {"image": [*entry["image"][:2], maps[entry["image"][2]]]}))
            else:
                terms = dict.fromkeys((places[s], maps[g]) for _, s, g in entry["leaf"])
                cases.append(Case(*box, terms=tuple(terms)))
            walk.skip()
        return cls(pool, pebbles, cases)

    def uses(self) -> Counter[int]:
        """For each strategy, the terms that use it."""
        return Counter(s for case in self.cases for s, _ in case.terms)

    def length(self) -> float:
        """About the numbers and names that it takes to print."""
        maps = {g for case in self.cases for _, g in case.terms}
        return (
            sum(case.length for case in self.cases)
            + sum(self.pool.lengths[s] for s in self.uses())
            + sum(len(self.pool.maps[g]) for g in maps)
        )

    def program(self, case: Case, terms: tuple[Term, ...]) -> LeafProgram:
        return LeafProgram(case.lo, case.hi, self.pebbles, list(map(self.pool.inequality, terms)))

    def written(self, time_left: Callable[[], float]) -> dict[str, Any] | None:
        """The keys of a proof, or None if rounding fails.

        While there is time, a leaf's multipliers come from an integer program.
        """
        strategies: dict[int, int] = {}
        maps = {0: 0}
        cases: list[dict[str, Any]] = []
        for case in self.cases:
            if case.entry is None:
                multipliers = self._multipliers(case, time_left() > 0)
                if multipliers is None:
                    return None
                terms = [
                    [number(m), strategies.setdefault(s, len(strategies) + 1), _place(maps, g)]
                    for m, (s, g) in zip(multipliers, case.terms, strict=True)
                    if m
                ]
                cases.append({"leaf": sorted(terms, key=lambda term: term[1:])})
            elif "image" in case.entry:
                label, k, g = case.entry["image"]
                cases.append({"image": [label, k, _place(maps, g)]})
            else:
                cases.append(case.entry)
        symmetries = [self.pool.maps[g] for g in maps if g]
        return {
            "strategies": [self.pool.strategies[s] for s in strategies],
            **({"symmetries": symmetries} if symmetries else {}),
            "cases": cases,
        }

    def _multipliers(self, case: Case, polish: bool) -> list[int] | None:
        """Whole multipliers that the checker's own rule accepts."""
        if not case.terms:
            return []
        box = Box(case.hi)
        box.lo = case.lo
        inequalities = list(map(self.pool.inequality, case.terms))
        for multipliers in _roundings(self.program(case, case.terms), polish):
            with suppress(Fault):
                terms = zip(multipliers, inequalities, strict=True)
                upper_bounds.leaf(box, self.pebbles, False, terms)
                return [m // (gcd(*multipliers) or 1) for m in multipliers]
        return None


def _place(places: dict[int, int], key: int) -> int:
    return places.setdefault(key, len(places))


def _roundings(program: LeafProgram, polish: bool) -> Iterator[list[int]]:
    if polish:
        yield program.whole()
    shares = program.solve(np.ones(program.size), np.ones(program.size, bool))
    if shares is not None and shares.any():
        shares /= program.heaviest
        for step in range(120):
            yield [round(1.3**step * share) for share in shares / shares.max()]
