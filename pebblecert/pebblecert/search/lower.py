"""The search for unsolvable configurations: which root to ask next, and for how long."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from .checkpoint import Checkpoint
from .incumbents import Incumbents
from .request import MAX_SEED
from .task import Task

PART = "find_unsolvable"
MAX_ALLOWANCE = 4.0  # seconds
FAILURES = 3  # after which the search is given up


class LowerSearch:
    """Every root is asked once. Then time goes to the roots whose configurations are largest."""

    def __init__(self, best: Incumbents, checkpoint: Checkpoint, roots: list[int]) -> None:
        self.best, self.checkpoint, self.roots = best, checkpoint, roots
        self.first_allowance = min(0.05, (len(best.run.graph.labels) / 60) ** 3)
        self.allowed: dict[int, float] = {}  # seconds, by root
        self.largest: dict[int, list[int]] = {}  # by root, on the generator's word
        self.calls: Counter[int] = Counter()
        self.running: set[int] = set()
        self.spent = self.spent_at_gain = 0.0
        self.failures = 0
        self._opening_floor: int | None = None
        for root in roots:
            if state := checkpoint.get(["sought", best.quantity, root]):
                self.allowed[root], self.calls[root], self.largest[root] = state

    def size_at(self, root: int) -> int:
        found = self.best.quantity.size(self.largest.get(root) or ())
        return max(found, self.best.lower_at(root) - 1)

    def opening(self, floor: int) -> tuple[bool, Task | None]:
        """Whether the first round is still on, and its next task if there is one now.

        The first root goes alone, and the others must beat what it found. So what they are asked
        does not depend on the number of workers.
        """
        if self.calls[self.roots[0]] or self.best.upper_at(self.roots[0]) <= floor:
            floor = self._opening_floor = self._opening_floor or floor
            waiting = [root for root in self._open(floor) if not self.calls[root]]
        else:
            waiting = self._open(floor)[:1]
        idle = [root for root in waiting if root not in self.running]
        return bool(waiting), self._task(idle[0], floor) if idle else None

    def next_task(self, floor: int) -> Task | None:
        """At the root that has had least time, counted more heavily the further it is behind."""
        return next(
            (
                self._task(root, floor)
                for root in sorted(self._open(floor), key=lambda root: self._cost(root, floor))
                if root not in self.running
            ),
            None,
        )

    def _open(self, floor: int) -> list[int]:
        roots = self.roots if self.failures < FAILURES else []
        return [root for root in roots if self.best.upper_at(root) > floor]

    def _cost(self, root: int, floor: int) -> float:
        behind = min(30, max(0, floor - 1 - self.size_at(root)))
        return self.allowed.get(root, 0.0) * (1 + behind) ** 2

    def _task(self, root: int, floor: int) -> Task:
        best = self.best
        allowance = min(MAX_ALLOWANCE, max(self.first_allowance, self.allowed.get(root, 0.0)))
        upper = floor + 1 if best.upper_at(root) == math.inf else best.upper_at(root)
        start = self.largest.get(root) or None
        gap = {"lower": floor, "upper": upper, "allowance": allowance, "start": start}
        seed = (best.run.request.seed + 1_000_003 * self.calls[root]) % MAX_SEED
        self.running.add(root)
        return Task(
            PART,
            root,
            gap,
            seed,
            wanted=lambda: best.upper_at(root) > best.lower_at(root),
            on_configuration=lambda piles, refutation: self._found(root, floor, piles, refutation),
            on_end=lambda task: self._ended(task, allowance),
        )

    def _found(self, root: int, floor: int, piles: Any, refutation: Any) -> None:
        size = self.best.size(piles)
        if size >= floor:
            self.best.offer_unsolvable(root, piles, refutation)
            self.spent_at_gain = self.spent
        if size >= self.size_at(root):
            self.largest[root] = piles

    def _ended(self, task: Task, allowance: float) -> None:
        root, run = task.root, self.best.run
        self.running.discard(root)
        self.spent += task.seconds
        if task.refusal is not None:
            self.failures = FAILURES
            run.note(f"{run.provider(PART).name}: {task.refusal}")
        elif task.fault is not None:
            self.failures += 1
            run.fail(PART, root, f"the search for unsolvable configurations failed: {task.fault}")
        if not run.stopped:  # else it was cut short, and a later run should ask again
            self.calls[root] += 1
            self.allowed[root] = self.allowed.get(root, 0.0) + allowance
            state = [self.allowed[root], self.calls[root], self.largest.get(root, [])]
            self.checkpoint.put(["sought", self.best.quantity, root], state)
