"""The LP over the trees found so far: maximise |y| with w.y <= w.1 for each of them."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from highspy import HighsModelStatus

from .. import highs
from ..kernels.compiler import Floats, Ints
from ..trees.cover import Space


class OutOfTime(Exception):
    """The time limit came while HiGHS was at work."""


class Master:
    """Its variables are y(v) / 2^distance(v), which keeps every coefficient at most 2.

    The ceilings on y stand for the shortest paths.
    """

    def __init__(self, space: Space) -> None:
        graph, size = space.graph, space.graph.size
        self.problem, self.allowance, self.ceiling = graph.problem, space.allowance, space.ceiling()
        self.scale = 2.0 ** np.array(graph.distance)
        self.unit = 2.0 ** max(0, graph.eccentricity - 16)  # of the objective
        self.columns = np.arange(size, dtype=np.int32)
        self.trees: Floats = np.zeros((0, size))
        self.work = 0
        self._known: set[bytes] = set()
        self.solver = highs.create(
            presolve="off",
            primal_feasibility_tolerance=1e-9,
            dual_feasibility_tolerance=1e-9,
            small_matrix_value=1e-12,
        )
        upper = self.ceiling / self.scale
        highs.ok(self.solver.addVars(size, np.zeros(size), upper), "add variables")
        costs = -self.scale / self.unit
        highs.ok(self.solver.changeColsCost(size, self.columns, costs), "set the objective")

    def add(self, trees: Sequence[Floats]) -> int:
        """Add trees whose heads weigh 1. Return how many of them are new."""
        fresh = {key: tree for tree in trees if (key := tree.tobytes()) not in self._known}
        if fresh:
            self._known.update(fresh)
            block = np.array(list(fresh.values()))
            self.trees = np.concatenate([self.trees, block])
            rows, columns = np.nonzero(block)
            status = self.solver.addRows(
                len(block),
                np.full(len(block), -math.inf),
                block @ self.allowance,
                len(rows),
                np.searchsorted(rows, np.arange(len(block))).astype(np.int32),
                columns.astype(np.int32),
                block[rows, columns] * self.scale[columns],
            )
            highs.ok(status, "add rows")
        return len(fresh)

    def restrict(self, heavy: Ints | None) -> None:
        """Allow y > 1 at these vertices only, or with None everywhere."""
        upper = self.ceiling
        if heavy is not None:
            upper = np.minimum(upper, 1)
            upper[heavy] = self.ceiling[heavy]
        size = len(upper)
        status = self.solver.changeColsBounds(size, self.columns, 0 * upper, upper / self.scale)
        highs.ok(status, "change bounds")

    def solve(self) -> Floats:
        """The best y."""
        solver = self.solver
        if self.problem.time_limit is not None:  # HiGHS counts the time of all runs together
            highs.configure(solver, time_limit=solver.getRunTime() + self.problem.time_left())
        if highs.run(solver, HighsModelStatus.kTimeLimit) != HighsModelStatus.kOptimal:
            raise OutOfTime
        iterations = solver.getInfo().simplex_iteration_count
        self.work += (iterations + 30) * (solver.getNumNz() // 8 + 1000)
        y: Floats = np.maximum(solver.getSolution().col_value, 0) * self.scale
        return y

    def shares(self) -> Floats:
        """The trees of the last solution, times their multipliers: the duals."""
        duals = -np.array(self.solver.getSolution().row_dual)
        used = np.flatnonzero(duals > 0)
        shares: Floats = self.trees[used] * (duals[used, None] * self.unit)
        return shares

    def prune(self, y: Floats, keep: int) -> None:
        """Past twice `keep` trees, forget those that `y` satisfies with the most room."""
        if len(self.trees) > 2 * keep:
            room = self.trees @ (self.allowance - y)
            loose = np.argsort(room, kind="stable")[keep:]
            loose = np.sort(loose[room[loose] > 1e-7]).astype(np.int32)
            highs.ok(self.solver.deleteRows(len(loose), loose), "delete rows")
            self._known -= {tree.tobytes() for tree in self.trees[loose]}
            self.trees = np.delete(self.trees, loose, axis=0)
