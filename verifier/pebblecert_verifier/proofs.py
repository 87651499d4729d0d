"""Hands each part of one root's proof to its rule, and reports what the proof shows."""

from __future__ import annotations

from typing import Any

from .claims import PI
from .graph import Graph
from .limits import MAX_HEAVY_VERTICES, Budget, exact, whole
from .lower import check_lower
from .rules.definitions import Quantity
from .rules.rule07_tree_limits import tree_limit
from .upper import UpperBound, quantity
from .verdict import Rejected, Undecided
from .wording import within, worded


def check_proof(
    graph: Graph,
    proof: dict[str, Any],
    claimed: dict[Quantity, dict[str, int]],
    budget: Budget,
    search: Budget,
) -> tuple[int, Quantity, dict[str, Any]]:
    """Return the root, the quantity and what is shown of it. `search` is rule 6's budget."""
    shown: dict[str, Any] = {}
    with within("root", proof["root"]):
        root, of = graph.index[proof["root"]], quantity(proof)
        budget.spend(graph.size)
        if "strategies" in proof:
            pebbles = proof.get("upper", claimed.get(of, {}).get("upper"))
            shown.update(_upper(graph, root, proof, pebbles, budget))
        elif proof.keys() & {"upper", "cases", "symmetries"}:
            raise Rejected("2", "there are no strategies")
        if "unsolvable" in proof:
            shown["lower"] = check_lower(graph, root, of, proof, budget, search)
        elif "refutation" in proof:
            raise Rejected("11", "there is a refutation, but no configuration")
        if "tree_limit" in proof:
            if of != PI:
                raise Rejected("7", "a tree limit is about pi alone: t must be 1, without occupied")
            shown["tree_limit"] = _tree_limit(graph, root, proof["tree_limit"], budget)
    return root, of, shown


def report(root: str, of: Quantity, shown: dict[str, Any]) -> dict[str, Any]:
    """A proof's entry in the verdict. Its keys `upper` and `lower` are about pi alone."""
    entry = {"root": root, "upper": None, "lower": None, "tree_limit": None, **shown}
    if of != PI:
        bounds = {"t": of.t, "upper": entry["upper"], "lower": entry["lower"]}
        entry.update({"occupied" if of.occupied else "t_pebbling": bounds}, upper=None, lower=None)
    return entry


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
