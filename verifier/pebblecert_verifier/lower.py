"""Hands a configuration to rule 6, with its refutation if it has one, and counts work."""

from __future__ import annotations

from typing import Any

from .graph import Graph
from .limits import LEAF_STEPS, Budget, words
from .rules import rule11_refutations as refutations
from .rules.definitions import Quantity, Vector
from .rules.rule06_lower_bounds import lower_bound, no_gate
from .search import gathers_two
from .verdict import Rejected
from .wording import within, worded


def check_lower(
    graph: Graph, root: int, of: Quantity, proof: dict[str, Any], budget: Budget, search: Budget
) -> int:
    G = graph.neighbours
    C = {graph.index[label]: int(count) for label, count in proof["unsolvable"].items()}
    with worded(graph.labels):
        bound = lower_bound(root, C, *of)
        if "refutation" in proof:
            _refute(graph, root, of.t, C, proof["refutation"], budget)
        elif of.t == 1:
            no_gate(G, root, C, lambda gate: gathers_two(G, root, gate, C, search))
        else:
            raise Rejected("11", f"for t = {of.t} a configuration needs a refutation")
    return bound


def _refute(graph: Graph, root: int, t: int, C: Vector, steps: list[Any], budget: Budget) -> None:
    G = graph.neighbours
    cost = (LEAF_STEPS * graph.size + sum(map(len, G))) * words(sum(C.values()))
    budget.spend(cost)
    C, folded = refutations.fold(G, root, C)
    box = refutations.first_box(G, root, C, folded)
    for number, step in enumerate(steps, 1):
        with within("step", number), worded(graph.labels, rule=11):
            box.expect_a_case()
            if "split" in step:
                box.split(graph.index[step["split"][0]], int(step["split"][1]))
                continue
            y, z = [0] * graph.size, [0] * graph.size
            for label, pair in step["leaf"].items():
                y[graph.index[label]], z[graph.index[label]] = map(int, pair)
            budget.spend(cost * words(max(y + z)))
            refutations.leaf(G, root, t, C, box, y, z)
            box.advance()
    with within("step", len(steps) + 1), worded(graph.labels, rule=11):
        box.expect_no_case()
