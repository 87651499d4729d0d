"""The exhaustive search of rule 6, which docs/format.md describes under that rule."""

from __future__ import annotations

from typing import Dict, Set

from .limits import Budget, words
from .rules.definitions import Graph, Vector, distances
from .verdict import Undecided

Links = Dict[int, Set[int]]


def gathers_two(graph: Graph, root: int, gate: int, pebbles: Vector, budget: Budget) -> bool:
    """Decide whether moves in G - root can put two pebbles on `gate`.

    Searching forwards is quick when few moves can be made, and backwards when few are of use.
    """
    distance = distances(graph, gate, avoid=root)
    budget.spend(8 * sum(len(graph[v]) for v in distance))
    links = {v: graph[v] - {root} for v in distance}
    held = {v: pebbles.get(v, 0) for v in distance}
    for v in list(distance)[:0:-1]:
        if len(links[v]) == 1:  # a dead end does best to pass on all its pairs at once
            (u,) = links.pop(v)
            links[u].remove(v)
            held[u] += held.pop(v) // 2
    if held[gate] >= 2:
        return True
    trial = Budget(budget.left // 4, budget.purpose)
    try:
        return _forwards(links, held, distance, trial)
    except Undecided:
        pass
    finally:
        budget.spend(trial.steps - max(0, trial.left))
    budget.spend(8 * len(held) * sum(len(graph[v]) for v in distance))
    return _backwards(links, held, [distances(graph, v, avoid=root) for v in held], budget)


def _forwards(links: Links, held: Vector, distance: Vector, budget: Budget) -> bool:
    """Try every sequence of moves. The gate is first in `held`.

    No move raises the sum of C(v) 2^-dist(v, gate), so a position where it is below 2 is lost.
    A position is one integer, with a field of `width` bits for each vertex.
    """
    depth, width = max(distance[v] for v in held), sum(held.values()).bit_length() + 1
    cost = 1 + (len(held) * width + depth) // 200
    budget.spend(len(held) * words(1 << depth) * words(1 << width))
    worth, goal = {v: 1 << depth - distance[v] for v in held}, 2 << depth
    value = sum(held[v] * worth[v] for v in held)
    if value < goal:
        return False
    budget.spend(4 * cost * sum(map(len, links.values())))
    unit = {v: 1 << i * width for i, v in enumerate(held)}
    moves = [
        (
            unit[v] * ((1 << width) - 2),  # the bits that say C(v) >= 2
            [(unit[u] - 2 * unit[v], worth[u] - 2 * worth[v]) for u in sorted(links[v])],
        )
        for v in held
    ]
    won = moves[0][0]
    start = sum(held[v] * unit[v] for v in held)
    size = len(held) * width // 8 + 1
    seen: set[bytes] = set()  # not integers, whose hashes a file could make collide
    stack = [(start, value)]
    while stack:
        position, value = stack.pop()
        steps = len(moves)
        for pair, targets in moves:
            if position & pair:
                steps += 2 * len(targets)
                for change, gain in targets:
                    if value + gain >= goal:
                        after = position + change
                        key = after.to_bytes(size, "big")
                        if key not in seen:
                            if after & won:
                                return True
                            seen.add(key)
                            stack.append((after, value + gain))
        budget.spend(steps * cost)
    return False


def _backwards(links: Links, held: Vector, tables: list[Vector], budget: Budget) -> bool:
    """Start with a debt of two at the gate, and try every move into a vertex that is in debt.

    By rule 3, any moves will do that leave no debt. No move raises the sum of C(v) 2^-dist(v, x)
    for any x, so a position where one of these sums is negative is lost. A position is one integer
    with a field for each vertex's pebbles, and one with a field for each sum. The top bit of a
    field is set if its value is not negative.
    """
    depth = max(distance[v] for distance in tables for v in held)
    width = sum(held.values()).bit_length() + depth + 4
    cost = 1 + len(held) * width // 200
    budget.spend(cost * (len(held) ** 2 + 8 * sum(map(len, links.values()))))
    unit = {v: 1 << i * width for i, v in enumerate(held)}
    worth = {
        v: sum(unit[x] << depth - distance[x] for x in held) for v, distance in zip(held, tables)
    }
    signs = sum(unit.values()) << width - 1
    moves = [
        [(unit[v] - 2 * unit[u], worth[v] - 2 * worth[u]) for u in sorted(links[v])] for v in held
    ]
    gate = next(iter(held))
    start = signs + sum(held[v] * unit[v] for v in held) - 2 * unit[gate]
    size = len(held) * width // 8 + 1
    seen: set[bytes] = set()
    stack = [(start, signs + sum(held[v] * worth[v] for v in held) - 2 * worth[gate])]
    while stack:
        position, sums = stack.pop()
        debts = signs & ~position
        if not debts:
            return True
        into = moves[(debts & -debts).bit_length() // width - 1]  # the debtor nearest the gate
        budget.spend(cost * (3 + 2 * len(into)))
        for change, gain in into:
            if (sums + gain) & signs == signs:
                key = (position + change).to_bytes(size, "big")
                if key not in seen:
                    seen.add(key)
                    stack.append((position + change, sums + gain))
    return False
