"""A solution of one configuration, as a cut that closes every case that can pay for it."""

from __future__ import annotations

from collections import Counter

import numpy as np
from highspy import HighsModelStatus, HighsVarType

from .. import highs
from ..branch.compiled import Array, Terrain
from ..branch.cuts import Cut
from ..interface import Refusal
from ..linear import Program
from .exhaustive import Solver

Moves = dict[tuple[int, int], int]


def _cut(root: int, gate: int, moves: Moves) -> Cut:
    """After the moves the gate has two pebbles, where its one-arc strategy allows one."""
    needs = Counter({gate: 2})
    for (u, v), count in moves.items():
        needs[u] += 2 * count
        needs[v] -= count
    played = tuple((u, v, count) for (u, v), count in sorted(moves.items()) if count)
    return Cut(((root, gate, 1),), played, (), (), (), needs[gate] - 1, tuple((+needs).items()))


def found(land: Terrain, solver: Solver, length: int) -> Cut:
    """The solution that `exhaustive.decide` just found, without its idle moves."""
    g = int(solver.played[length])
    gate, moves = int(land.gates[g]), Counter[tuple[int, int]]()
    debt = Counter({gate: 2})
    for u, v in solver.moves[g, solver.played[:length][::-1] - 1].tolist():
        if debt[v] > 0:  # from the last move back, keep those that a later one draws on
            moves[u, v] += 1
            debt[v] -= 1
            debt[u] += 2
    return _cut(land.root, gate, moves)


def by_integer_program(land: Terrain, configuration: Array) -> Cut | None:
    """For piles too large to search. By rule 3 only the net effect of the moves matters."""
    held = configuration.tolist()
    arcs = [(u, v) for u in range(len(held)) for v in land.near[u, : land.degree[u]].tolist()]
    for gate in land.gates.tolist():
        program, effects = Program(), [dict[int, float]() for _ in held]
        for u, v in arcs:
            column = program.column(1.0)
            effects[u][column], effects[v][column] = -2.0, 1.0
        for v, effect in enumerate(effects):
            program.row(effect, 2 * (v == gate) - held[v])
        solver = program.in_highs(mip_rel_gap=1.0)
        kinds = np.full(len(arcs), int(HighsVarType.kInteger), np.uint8)
        highs.ok(
            solver.changeColsIntegrality(len(arcs), np.arange(len(arcs)), kinds), "take integers"
        )
        if highs.run(solver, HighsModelStatus.kInfeasible) == HighsModelStatus.kOptimal:
            counts = map(round, solver.getSolution().col_value)
            cut = _cut(land.root, gate, dict(zip(arcs, counts, strict=True)))
            if any(held[v] < count for v, count in cut.needs):
                raise Refusal("HiGHS returned moves that the configuration cannot pay for")
            return cut
    return None
