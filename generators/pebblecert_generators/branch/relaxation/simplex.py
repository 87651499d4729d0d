"""A dense dual simplex method: maximise cost . y subject to rows . y <= rhs and to ranges.

y holds each vertex's pairs, then each vertex's odd pebble, and then, if occupied vertices count,
whether each is one. So cost . y is the size of a configuration. A range lo[t] <= . <= hi[t] is on
y[t]; or, past the end of y, on a vertex's pairs plus its odd pebble; or, past those, on its pebbles
less its being occupied.

The search solves a great many small, dense programs that differ by a few rows or a bound, and does
so from inside its compiled loop. Nothing depends on the answers being right: a leaf's multipliers
are checked in integers.

A basis is len(y) tight constraints. Row i is constraint i >= 0; the upper and lower ends of range t
are the constraints -1 - 2t and -2 - 2t.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...kernels.compiler import Array, Floats, Ints, kernel
from ..inequalities.packed import Record, record

TOLERANCE = 1e-7
INFEASIBLE = -1.0

COUNTS = record(
    ("vertices", np.int64),
    ("rows", np.int64),  # in use
    ("pivots", np.int64),  # since `inverse` was computed
    ("conflict", np.int64),  # the constraint that could not be met
    ("work", np.int64),  # about the nanoseconds spent: a clock that repeats from run to run
)


class Program(NamedTuple):
    count: Record
    rows: Floats
    rhs: Floats
    norm: Floats  # 1 / the length of each row
    lo: Ints
    hi: Ints
    cost: Floats  # with a little noise, against stalling
    basis: Ints
    inverse: Floats  # inverse[j] is the change in y per unit of the j-th tight right-hand side
    dual: Floats
    y: Floats
    alpha: Floats  # the entering constraint, as a combination of the tight ones
    wanted: Ints  # the basis that is being rebuilt


def program(vertices: int, capacity: int, occupied: bool) -> Program:
    cost = np.repeat([2.0, 1.0, 1.0][: 2 + occupied], vertices)
    n, count = len(cost), np.zeros(1, COUNTS)[0]
    count["vertices"] = vertices
    lo, hi = np.zeros((2, 2 * n - vertices), np.int64)
    rhs, norm = np.zeros((2, capacity))
    basis, wanted = np.zeros((2, n), np.int64)
    dual, y, alpha = np.zeros((3, n))
    cost += 1e-6 * (np.arange(n) * 0.6180339887 % 1)
    rows, inverse = np.zeros((capacity, n)), np.zeros((n, n))
    return Program(count, rows, rhs, norm, lo, hi, cost, basis, inverse, dual, y, alpha, wanted)


@kernel
def dot(a: Array, b: Array) -> float:
    total = a[0] * b[0] * 0
    for i in range(len(a)):
        total += a[i] * b[i]
    return float(total)


@kernel
def _quantity(x: Floats, t: int, vertices: int) -> float:
    """What range t bounds."""
    v = t - len(x)
    if v < 0:
        return float(x[t])
    if v < vertices:
        return float(x[v] + x[vertices + v])
    return float(2.0 * x[v - vertices] + x[v] - x[vertices + v])


@kernel
def restart(lp: Program) -> None:
    """Take the upper bounds as the basis."""
    for j in range(len(lp.y)):
        for v in range(len(lp.y)):
            lp.inverse[j, v] = j == v
        lp.basis[j], lp.dual[j] = -1 - 2 * j, lp.cost[j]
    lp.count.pivots = 0


@kernel
def _express(lp: Program, c: int) -> None:
    """Write constraint c as a combination of the tight ones, into alpha."""
    for j in range(len(lp.y)):
        if c >= 0:
            lp.alpha[j] = dot(lp.rows[c], lp.inverse[j])
        else:
            amount = _quantity(lp.inverse[j], (-1 - c) >> 1, lp.count.vertices)
            lp.alpha[j] = amount if c & 1 else -amount


@kernel
def _exchange(lp: Program, out: int, c: int) -> None:
    pivot, scale = lp.inverse[out], 1.0 / lp.alpha[out]
    for v in range(len(pivot)):
        pivot[v] *= scale
    for j in range(len(pivot)):
        factor, row = lp.alpha[j], lp.inverse[j]
        if j != out and abs(factor) > 1e-14:
            for v in range(len(pivot)):
                row[v] -= factor * pivot[v]
    lp.basis[out] = c


@kernel
def _refactor(lp: Program) -> None:
    """Compute the inverse anew, to shed rounding errors. Start over if the basis has gone bad."""
    n, wanted = len(lp.y), lp.wanted
    for j in range(n):
        wanted[j] = lp.basis[j]
    restart(lp)
    for j in range(n):
        lp.dual[j] = 0.0  # marks the places that are taken
    for j in range(n):
        if -2 * n <= wanted[j] < 0:
            v = (-1 - wanted[j]) >> 1
            lp.basis[v], lp.inverse[v, v], lp.dual[v] = wanted[j], 1 if wanted[j] & 1 else -1, 1.0
    for j in range(n):
        if not -2 * n <= wanted[j] < 0:
            _express(lp, wanted[j])
            out, largest = -1, 1e-13
            for i in range(n):
                if lp.dual[i] == 0.0 and abs(lp.alpha[i]) > largest:
                    out, largest = i, abs(lp.alpha[i])
            if out < 0:
                restart(lp)
                return
            _exchange(lp, out, wanted[j])
            lp.dual[out] = 1.0
    for j in range(n):
        lp.dual[j] = dot(lp.cost, lp.inverse[j])
        if lp.dual[j] < -1e-4:
            restart(lp)
            return
        lp.dual[j] = max(lp.dual[j], 0.0)


@kernel
def _side(lp: Program, c: int) -> float:
    if c >= 0:
        return float(lp.rhs[c])
    return float(lp.hi[(-1 - c) >> 1] if c & 1 else -lp.lo[(-1 - c) >> 1])


@kernel
def _most_violated(lp: Program) -> tuple[int, float]:
    """The constraint that y is farthest from meeting, and by how much; 0 if it meets them all."""
    c, worst, excess = 0, TOLERANCE, 0.0
    for t in range(len(lp.lo)):
        amount = _quantity(lp.y, t, lp.count.vertices)
        over = max(amount - lp.hi[t], lp.lo[t] - amount)
        if over > worst:
            c, worst, excess = -1 - 2 * t - (amount < lp.lo[t]), over, over
    for i in range(lp.count.rows):
        over = dot(lp.rows[i], lp.y) - lp.rhs[i]
        if over * lp.norm[i] > worst:
            c, worst, excess = i, over * lp.norm[i], over
    return c, excess


@kernel
def _leaving(alpha: Floats, dual: Floats) -> int:
    """Harris's ratio test: of the near ties, take the largest pivot. -1 if there is none."""
    limit, out, largest = 1e30, -1, 1e-9
    for j in range(len(dual)):
        if dual[j] + 1e-10 < limit * (alpha[j] - 1e-9):
            limit = (dual[j] + 1e-10) / alpha[j]
    for j in range(len(dual)):
        if dual[j] <= limit * alpha[j] and alpha[j] > largest:
            out, largest = j, alpha[j]
    return out


@kernel
def solve(lp: Program, cutoff: float) -> float:
    """Pivot until y is optimal or the bound on cost . y is below `cutoff`. Return that bound.

    If it is INFEASIBLE, the conflict minus alpha times the tight constraints is a contradiction.
    """
    n, y, alpha = len(lp.y), lp.y, lp.alpha
    if lp.count.pivots > 10 * n:
        _refactor(lp)
    for v in range(n):
        y[v] = 0.0
    for j in range(n):
        side = _side(lp, lp.basis[j])
        for v in range(n if side else 0):
            y[v] += side * lp.inverse[j, v]
    for _ in range(50 * n):
        if dot(lp.cost, y) < cutoff:
            break
        c, excess = _most_violated(lp)
        if excess == 0.0:
            break
        _express(lp, c)
        out = _leaving(alpha, lp.dual)
        if out < 0:
            lp.count.conflict = c
            return INFEASIBLE
        step = lp.dual[out] / alpha[out]
        for j in range(n):
            lp.dual[j] = max(0.0, lp.dual[j] - step * alpha[j])
        lp.dual[out] = step
        _exchange(lp, out, c)
        for v in range(n):
            y[v] -= excess * lp.inverse[out, v]
        lp.count.pivots += 1
        lp.count.work += 500 + n * n
    return dot(lp.cost, y)
