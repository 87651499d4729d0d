"""The multipliers that close a leaf, as a linear program.

Let f(v, x) be the part of the terms' sum that x pebbles on v make. The checker's least value is
the largest, over all prices q of a pebble, of  q N + the sum over v of u(v),  where u(v) is the
least f(v, x) - q x for x in the box. That least value is met within one pebble of lo or hi.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from highspy import Highs, HighsModelStatus, HighsVarType, kHighsInf
from numpy.typing import NDArray

from pebblecert_verifier.rules.definitions import Inequality

from .. import highs

Floats = NDArray[np.float64]

MAX_NODES = 300  # of the search for whole multipliers


class LeafProgram:
    """Multipliers are for the terms scaled to a heaviest weight of 1, and close the leaf by 1."""

    def __init__(
        self, lo: list[int], hi: list[int], pebbles: int, terms: Sequence[Inequality]
    ) -> None:
        n, self.size = len(lo), len(terms)
        w, p = np.zeros((2, n, self.size))
        for j, term in enumerate(terms):
            w[list(term.w), j], p[list(term.p), j] = list(term.w.values()), list(term.p.values())
        self.heaviest = w.max(axis=0, initial=1)
        ends = [
            (v, x)
            for v in range(n)
            for x in sorted({lo[v], lo[v] + 1, hi[v] - 1, hi[v]})
            if lo[v] <= x <= hi[v]
        ]
        vs, xs = np.array([v for v, _ in ends]), np.array([[float(x)] for _, x in ends])
        rows = np.hstack([(w[vs] * xs + p[vs] * (xs % 2)) / self.heaviest, -xs, -np.eye(n)[vs]])
        bounds = np.array([float(term.b) for term in terms]) / self.heaviest
        matrix = np.vstack([rows, np.concatenate([-bounds, [pebbles], np.ones(n)])])
        self.matrix, self.columns = matrix, np.arange(self.size, dtype=np.int32)
        self.solver = self._solver(matrix)

    def _solver(self, matrix: Floats) -> Highs:
        height, width = matrix.shape
        solver = highs.create(presolve="off", mip_max_nodes=MAX_NODES)
        lows = np.where(np.arange(width) < self.size, 0, -kHighsInf)
        solver.addVars(width, lows, np.full(width, kHighsInf))
        rows, columns = matrix.nonzero()
        margins = (np.arange(height) == height - 1).astype(float)
        starts = np.searchsorted(rows, np.arange(height))
        entries = (len(rows), starts, columns, matrix[rows, columns])
        solver.addRows(height, margins, np.full(height, kHighsInf), *entries)
        return solver

    def solve(self, costs: Floats, allowed: NDArray[np.bool_]) -> Floats | None:
        """The cheapest multipliers that are 0 off the allowed terms, or None if none close."""
        caps = np.where(allowed, kHighsInf, 0)
        self.solver.changeColsCost(self.size, self.columns, costs)
        self.solver.changeColsBounds(self.size, self.columns, np.zeros(self.size), caps)
        highs.run(self.solver, *HighsModelStatus.__members__.values())
        if self.solver.getModelStatus() != HighsModelStatus.kOptimal:
            return None
        multipliers = np.array(self.solver.getSolution().col_value[: self.size])
        return np.where(multipliers > 1e-7, multipliers, 0)

    def whole(self) -> list[int]:
        """Small whole multipliers for the terms as they were given; all 0 if none are found."""
        matrix = self.matrix.copy()
        matrix[:, : self.size] *= self.heaviest
        solver = self._solver(matrix)
        solver.changeColsCost(self.size, self.columns, self.heaviest)
        solver.changeColsIntegrality(
            self.size, self.columns, np.full(self.size, HighsVarType.kInteger)
        )
        highs.run(solver, *HighsModelStatus.__members__.values())
        solution = solver.getSolution()
        values = solution.col_value[: self.size] if solution.value_valid else [0] * self.size
        return [round(value) for value in values]
