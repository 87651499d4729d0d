"""Decide whether a configuration is solvable, within a budget of positions."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..branch.compiled import FAR, Array, Terrain, kernel

UNSOLVABLE, UNKNOWN = -1, -2


class Solver(NamedTuple):
    moves: Array  # for each gate, every move (from, to), the likeliest to help first
    counts: Array  # how many moves each gate has
    worth: Array  # for each gate, 2^-distance
    keys: Array  # a position's hash is keys . C
    seen: Array
    played: Array  # the moves of the line being searched; after a win, the gate comes last
    held: Array
    tried: Array  # [moves looked at, in all searches]
    salt: Array  # changes with each search, so that `seen` is never cleared


def solver(land: Terrain, pebbles: int) -> Solver:
    n = len(land.height)
    arcs = [(u, int(v)) for u in range(n) for v in land.near[u, : land.degree[u]]]
    moves, counts = np.zeros((len(land.gates), len(arcs), 2), np.int64), []
    for g, away in enumerate(land.distance[land.gates].tolist()):
        useful = [(away[v] - away[u], -away[u], u, v) for u, v in arcs if away[u] < FAR]
        moves[g, : len(useful)] = np.reshape(sorted(useful), (-1, 4))[:, 2:]
        counts.append(len(useful))
    return Solver(
        moves,
        np.array(counts),
        0.5 ** np.minimum(land.distance[land.gates], 200).astype(np.float64),
        np.random.default_rng(0).integers(2**62, size=n + 1),
        np.zeros(1 << min(20, n + 6), np.int64),
        np.zeros(pebbles + 2, np.int64),
        np.zeros(n, np.int64),
        np.zeros(1, np.int64),
        np.zeros(1, np.int64),
    )


@kernel
def decide(gates: Array, solver: Solver, configuration: Array, budget: int) -> int:
    """The number of moves in solver.played that put two pebbles on a gate, or a verdict below 0."""
    moves, counts, worth, keys, seen, played, held, tried, salt = solver
    outcome = UNSOLVABLE
    for g in range(len(gates)):
        salt[0] += keys[-1]
        value, key, depth, m, left = 0.0, salt[0], 0, 0, budget
        for v in range(len(held)):
            held[v] = configuration[v]
            value += held[v] * worth[g, v]
        while value >= 2.0:
            if held[gates[g]] >= 2:
                played[depth] = g
                return depth
            if m < counts[g]:
                u, v = moves[g, m, 0], moves[g, m, 1]
                m += 1
                tried[0] += 1
                after = value + worth[g, v] - 2.0 * worth[g, u]
                if held[u] < 2 or after < 2.0:
                    continue
                mark = key + keys[v] - 2 * keys[u]
                slot = (mark >> 20) & (len(seen) - 1)
                if seen[slot] == mark:
                    continue
                left -= 1
                if left < 0:
                    outcome = UNKNOWN
                    break
                held[u] -= 2
                held[v] += 1
                seen[slot], played[depth] = mark, m
                value, key, depth, m = after, mark, depth + 1, 0
            elif depth == 0:
                break
            else:
                depth -= 1
                m = played[depth]
                u, v = moves[g, m - 1, 0], moves[g, m - 1, 1]
                held[u] += 2
                held[v] -= 1
                value -= worth[g, v] - 2.0 * worth[g, u]
                key -= keys[v] - 2 * keys[u]
    return outcome
