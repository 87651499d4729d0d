"""Hands each part of one root's proof to its rule, and reports what the proof shows."""

from __future__ import annotations

from typing import Any

from .graph import Graph
from .limits import MAX_HEAVY_VERTICES, Budget, exact, whole
from .rules.rule06_lower_bounds import lower_bound
from .rules.rule07_tree_limits import tree_limit
from .search import gathers_two
from .upper import UpperBound
from .verdict import Rejected, Undecided
from .wording import within, worded


def check_proof(
    graph: Graph, proof: dict[str, Any], claimed: int | None, budget: Budget, search: Budget
) -> dict[str, Any]:
    """`claimed` is the claim's upper bound, and `search` is the budget of rule 6."""
    shown = {"root": proof["root"], "upper": None, "lower": None, "tree_limit": None}
    with within("root", proof["root"]):
        root = graph.index[proof["root"]]
        budget.spend(graph.size)
        if "strategies" in proof:
            shown.update(_upper(graph, root, proof, proof.get("upper", claimed), budget))
        elif proof.keys() & {"upper", "cases", "symmetries"}:
            raise Rejected("2", "there are no strategies")
        if "unsolvable" in proof:
            shown["lower"] = _lower(graph, root, proof["unsolvable"], search)
        if "tree_limit" in proof:
            shown["tree_limit"] = _tree_limit(graph, root, proof["tree_limit"], budget)
    return shown


def _upper(
    graph: Graph, root: int, proof: dict[str, Any], pebbles: int | str | None, budget: Budget
) -> dict[str, Any]:
    if pebbles is None:
        raise Rejected("claim", "there are strategies, but no upper bound to prove")
    bound, sums = UpperBound(graph, root, int(pebbles), proof, budget), {}
    if "cases" in proof:
        bound.cases(proof["cases"])
    else:
        sums = bound.covering([strategy.get("multiplier", 1) for strategy in proof["strategies"]])
    sizes = {"strategies": len(proof["strategies"]), "cases": len(proof.get("cases", ()))}
    return {"upper": bound.pebbles, **sums, **sizes}


def _lower(graph: Graph, root: int, piles: dict[str, Any], search: Budget) -> int:
    G = graph.neighbours
    C = {graph.index[label]: int(count) for label, count in piles.items()}
    with worded(graph.labels):
        return lower_bound(G, root, C, lambda gate: gathers_two(G, root, gate, C, search))


def _tree_limit(graph: Graph, root: int, point: dict[str, Any], budget: Budget) -> int:
    numerators, one = whole(map(exact, point.values()), budget)
    y = [0] * graph.size
    for label, value in zip(point, numerators):
        y[graph.index[label]] = value
    heavy = sum(value > one for value in y)
    if min(y) >= 0 and y[root] == 0:  # otherwise the rule rejects it at once
        if heavy > MAX_HEAVY_VERTICES:
            raise Undecided("limit", f"y > 1 at {heavy} vertices, more than {MAX_HEAVY_VERTICES}")
        steps = 3**heavy * graph.size // 2 + 2**heavy * 4 * sum(map(len, graph.neighbours))
        bits = graph.size * heavy + max(y).bit_length() + one.bit_length()
        budget.spend(steps * (1 + bits // 1000))
    with worded(graph.labels, one):
        return tree_limit(graph.neighbours, root, y, one)
