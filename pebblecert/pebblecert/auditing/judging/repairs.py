"""What the strategies of one root prove after each step of repair, mildest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from pebblecert_generators import Problem, Strategy

from ...graphs import Graph
from ..findings import KINDS, STEPS
from .mending import Mended, mend

_ORDER = list(STEPS)


@dataclass(frozen=True)
class Covering:
    """Strategies that cover every vertex but their root. The checker has not seen them yet."""

    root: int
    strategies: list[Strategy]
    ratio: Fraction  # M/K
    repairs: tuple[str, ...]  # the steps that it took

    @property
    def bound(self) -> int:
        return int(self.ratio) + 1


def best_coverings(
    graph: Graph, root: int, runs: Sequence[Sequence[Mended]]
) -> dict[str, Covering | None]:
    """The best covering of each step that applies. A step sees each run alone, and all together."""
    from pebblecert_generators.reweight import best_multipliers, best_weights, ratio

    problem = Problem(graph.labels, graph.neighbours, root)
    groups = [run for run in runs if any(tree.root == root for tree in run)]
    pooled = [tree for run in groups for tree in run]
    if len(groups) > 1:
        groups.append(pooled)
    found: dict[str, Covering | None] = {"published": None}

    def offer(strategies: list[Strategy] | None, repairs: set[str]) -> None:
        steps = tuple(step for step in _ORDER[1:] if step in repairs)
        step = steps[-1] if steps else "published"
        reached = ratio(problem, strategies or [])
        held = found.setdefault(step, None)
        if reached is not None and (held is None or reached < held.ratio):
            found[step] = Covering(root, strategies or [], reached, steps)

    def trees(run: Sequence[Mended]) -> list[Mended]:
        return [tree for tree in run if tree.root == root]

    def filled(run: Sequence[Mended]) -> list[Mended]:
        return [mend(graph, t.entry, root, fill=True) if _blank(t) else t for t in trees(run)]

    def fills(run: Sequence[Mended]) -> set[str]:
        return {"fill"} if any(map(_blank, trees(run))) else set()

    for group in groups:
        offer(list(_strategies(trees(group))), _needed(group))
        if fills(group):
            offer(list(_strategies(filled(group))), _needed(group) | {"fill"})
    weighted = [Strategy(strategy.arcs) for strategy in _strategies(filled(pooled), unused=True)]
    if weighted:
        offer(
            best_multipliers(problem, weighted), _needed(pooled) | fills(pooled) | {"multipliers"}
        )
    shapes = {frozenset(tree.parent.items()): tree.parent for tree in trees(pooled)}
    anew = best_weights(problem, list(shapes.values()), tight=True)
    offer(anew, _needed(pooled) - {"lower"} | {"weights"})
    return found


def _needed(run: Sequence[Mended]) -> set[str]:
    return {KINDS[finding.kind].mended_by for tree in run for finding in tree.findings}


def _blank(tree: Mended) -> bool:
    return any(kind == "missing-weight" for kind, _, _ in tree.faults)


def _strategies(trees: Sequence[Mended], unused: bool = False) -> Iterator[Strategy]:
    for tree in trees:
        arcs = [(u, v, tree.weights[v]) for v, u in tree.parent.items() if tree.weights.get(v)]
        if arcs and (unused or tree.entry.multiplier):
            yield Strategy(arcs, tree.entry.multiplier)
