"""Branch and cut below one case, depth first, until it is closed or the allowance is spent."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..interface import Problem
from ..unsolvable import exhaustive, solutions
from . import leaves, paths, simplex, splitting
from .compiled import Array, stabiliser, survey
from .cuts import Cut
from .leaves import Leaf
from .paths import Step
from .relaxation import Relaxation
from .tuning import Tuning

MAX_DEPTH = 200  # within one search; what lies deeper is left open


class Open(NamedTuple):
    """A case that is left to another search."""

    share: float  # a guess at its part of the work
    rows: str
    uses: frozenset[Step]


class Mirrored(NamedTuple):
    closed: Step
    symmetry: int
    uses: frozenset[Step]


class Split(NamedTuple):
    step: Step
    first: Case
    second: Case
    uses: frozenset[Step]


Case = Leaf | Open | Mirrored | Split


def join(v: int, k: int, first: Case, second: Case) -> Case:
    """A split, unless one of its cases is closed without it."""
    up, down = Step(v, k, True), Step(v, k, False)
    if up not in first.uses:
        return first
    if down not in second.uses:
        return second
    return Split(up, first, second, (first.uses | second.uses) - {up, down})


class Search:
    """Shows that no configuration of `pebbles` is unsolvable, or finds one that is."""

    def __init__(self, problem: Problem, pebbles: int, tuning: Tuning, allowance: float) -> None:
        self.problem, self.pebbles, self.tuning = problem, pebbles, tuning
        self.allowance = allowance  # in about seconds, but counted in steps
        self.land = survey(problem.neighbours, problem.root, problem.seed)
        self.group = stabiliser(problem.neighbours, problem.root)[: None if tuning.symmetry else 1]
        self.relaxation = Relaxation(self.land, self.group, tuning)
        self.solver = exhaustive.solver(self.land, 2 * pebbles)
        self.unsolvable: list[int] | None = None
        self.insists = True  # on deciding configurations that are too large to search
        self.nodes = self._programs = 0

    def close(self, path: list[Step]) -> Case:
        return self._case(path, 1.0, 0)

    def _case(self, path: list[Step], share: float, depth: int) -> Case:
        """Let symmetry narrow the box, each narrowing a split whose first case is an image."""
        lo, hi = map(np.array, paths.box(path, len(self.group[0]), self.land.root, self.pebbles))
        images = paths.images(path, self.group, lo, hi)
        mirrors = [
            Mirrored(path[each.closed], each.symmetry, paths.relied_on(path, each, self.group))
            for each in images
        ]
        if images and images[0].vertex < 0:
            return mirrors[0]
        narrowed = [Step(each.vertex, each.k, False) for each in images]
        if self._spent(depth):
            return Open(share, self.relaxation.pack(), frozenset(path))
        case = self._relax(path + narrowed, lo, hi, share, depth)
        for (v, k, _), mirror in zip(narrowed[::-1], mirrors[::-1], strict=True):
            case = join(v, k, mirror._replace(uses=mirror.uses | {Step(v, k, True)}), case)
        return case

    def _spent(self, depth: int) -> bool:
        work = (self.relaxation.lp.work[0] + 3 * self.solver.tried[0]) * 1e-9
        work += self.nodes * 1e-3 + self._programs * 0.05
        stopped = self.unsolvable is not None or self.problem.time_left() == 0
        return depth > 0 and (stopped or work > self.allowance or depth > MAX_DEPTH)

    def _relax(self, path: list[Step], lo: Array, hi: Array, share: float, depth: int) -> Case:
        self.nodes += 1
        relaxation, full = self.relaxation, lo.sum() >= self.pebbles
        if cut := self._solution(lo, insist=full and self.insists):
            return Leaf([(1, cut, 0)], frozenset(paths.paying(path, dict(cut.needs))))
        if not full and relaxation.refutes(lo, hi, self.pebbles):
            if leaf := leaves.leaf(relaxation, path, self.pebbles):
                return leaf
            simplex.restart(relaxation.lp)
        pairs, odd = np.split(relaxation.lp.y, 2)
        rounded = np.floor(2 * pairs + odd + 1e-6).astype(np.int64).clip(lo, hi)
        if self.pebbles <= rounded.sum() <= 2 * self.pebbles and not full:
            self._solution(rounded, insist=False)
        if self.unsolvable is not None or full:
            return Open(share, relaxation.pack(), frozenset(path))
        if (lo == hi).all():
            return Leaf([], frozenset(path))
        v, k = splitting.choose(relaxation.lp.y, lo, hi, self.land.height)
        up, down, here = Step(v, k, True), Step(v, k, False), relaxation.save()
        first = self._case([*path, up], share / 2, depth + 1)
        if self.tuning.backjumping and up not in first.uses:
            return first
        relaxation.restore(here)
        return join(v, k, first, self._case([*path, down], share / 2, depth + 1))

    def _solution(self, configuration: Array, insist: bool) -> Cut | None:
        """Look for a solution. Record a configuration that has none and is large enough."""
        large = configuration.sum() >= self.pebbles
        outcome = exhaustive.decide(
            self.land.gates, self.solver, configuration, 30_000 if large else 300
        )
        if outcome >= 0:
            return solutions.found(self.land, self.solver, outcome)
        if outcome == exhaustive.UNKNOWN:
            if not insist:
                return None
            self._programs += 1
            if cut := solutions.by_integer_program(self.land, configuration):
                return cut
        if large:
            self.unsolvable = configuration.tolist()
        return None
