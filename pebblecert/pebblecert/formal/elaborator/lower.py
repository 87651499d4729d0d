"""A proof of a lower bound. Rule 6's search is replaced by a refutation (rule 11)."""

from __future__ import annotations

from pebblecert_generators.interface import Problem

from .words import Json, Numbering, values

SPLIT, LEAF = range(2)
SEARCH_SECONDS = 600
NO_REFUTATION: list[Json] = [{"leaf": {}}]  # closes nothing


def lower_proof(proof: Json, graph: Json, number: Numbering) -> str:
    steps = proof["refutation"] if "refutation" in proof else _refutation(proof, graph)
    piles = values(proof["unsolvable"].items(), number)
    return " ".join([number[proof["root"]], piles, *(_step(step, number) for step in steps)])


def _step(step: Json, number: Numbering) -> str:
    if "split" in step:
        v, k = step["split"]
        return f"{SPLIT} {number[v]} {k}"
    y = values(((v, y) for v, (y, _) in step["leaf"].items()), number)
    z = values(((v, z) for v, (_, z) in step["leaf"].items()), number)
    return f"{LEAF} {y}{z}"


def _refutation(proof: Json, graph: Json) -> list[Json]:
    from pebblecert_generators.unsolvable.refutation import decide  # slow to import

    labels = tuple(graph["vertices"])
    index = {label: i for i, label in enumerate(labels)}
    near: list[list[int]] = [[] for _ in labels]
    for u, v in graph["edges"]:
        near[index[u]].append(index[v])
        near[index[v]].append(index[u])
    root = index[proof["root"]]
    problem = Problem(labels, tuple(map(tuple, near)), root, time_limit=SEARCH_SECONDS)
    decision = decide(problem, [max(0, int(proof["unsolvable"].get(v, 0))) for v in labels])
    if decision is None:
        raise TimeoutError(f"no refutation was found in {SEARCH_SECONDS} seconds")
    return decision.refutation or NO_REFUTATION
