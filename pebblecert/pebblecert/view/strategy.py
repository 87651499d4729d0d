"""A strategy's tree, its moves and the inequality that the checker draws from them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from pebblecert_verifier.graph import Graph
from pebblecert_verifier.limits import Budget, show
from pebblecert_verifier.upper import check_strategy
from pebblecert_verifier.verdict import Stop

from .parts import Picture, listing, name

Term = tuple[Any, int, int]  # multiplier, strategy, symmetry
PARITY = " + p·(C mod 2)"
_MOST = 100  # items in one remark


class _Carried:
    """The file's labels as vertices, under a symmetry. Those of no vertex are passed over."""

    def __init__(self, graph: Graph, image: dict[int, int]) -> None:
        self.index, self.labels, self.image = graph.index, graph.labels, image

    def vertex(self, label: str) -> int:
        return self.image.get(self.index[label], self.index[label])

    def name(self, label: str) -> str:
        return name(self.labels[self.vertex(label)] if label in self.index else label)

    def names(self, labels: Iterable[str]) -> str:
        return listing([self.name(label) for label in labels], _MOST)

    def pairs(self, rows: Iterable[Any]) -> list[tuple[int, int]]:
        known = (row for row in rows if row[0] in self.index and row[1] in self.index)
        return [(self.vertex(a), self.vertex(b)) for a, b, _ in known]

    def moves(self, rows: Iterable[Any]) -> str:
        return listing([f"{n} from {self.name(a)} to {self.name(b)}" for a, b, n in rows], _MOST)

    def amounts(self, values: dict[int, int], scale: int) -> str:
        parts = (f"{show(x, scale)} at {self.name(self.labels[v])}" for v, x in values.items() if x)
        return listing(list(parts), _MOST)


def strategy_picture(
    graph: Graph,
    root: int,
    strategies: list[dict[str, Any]],
    term: Term,
    image: dict[int, int],
    budget: Budget,
) -> Picture:
    """A strategy as the file gives it, even a wrong one, carried along by a symmetry."""
    multiplier, number, symmetry = term
    data, carried = strategies[number - 1], _Carried(graph, image)
    remarks, moves = _play(data, carried)
    picture = Picture(
        kind="strategy",
        title=f"Strategy {number}" + (f" under symmetry {symmetry}" if symmetry else ""),
        column=f"T{number}" + (f"s{symmetry}" if symmetry else ""),
        caption="not a valid strategy",
        number=number,
        multiplier="" if multiplier is None else str(multiplier),
        values={carried.vertex(b): str(w) for _, b, w in data["arcs"] if b in graph.index},
        arcs=carried.pairs(data["arcs"]),
        moves=list(dict.fromkeys(carried.pairs(moves))),
        remarks=remarks,
    )
    try:
        checked = check_strategy(graph, root, data, budget)
    except Stop as stop:
        if stop.status != "rejected":
            picture["caption"] = "too large to check"
        return picture
    _, p, b, needs = checked.inequality
    odd, bound = carried.amounts(p, checked.scale), show(b, checked.scale)
    picture["bound"] = bound
    picture["caption"] = f"w·C{PARITY * bool(odd)} ≤ {bound}"
    if multiplier is not None:
        picture["caption"] += f", multiplier {multiplier}"
    if odd:
        remarks.append(f"p is {odd}.")
    if needs:
        remarks.append(f"Pebbles needed: {carried.amounts(needs, 1)}.")
    return picture


def _play(data: dict[str, Any], carried: _Carried) -> tuple[list[str], list[Any]]:
    """What a strategy has beyond its tree, in words; and all its moves."""
    moves = list(data.get("moves", []))
    remarks = [f"Moves first: {carried.moves(moves)}."] if moves else []
    for label, rows in data.get("top_ups", ()):
        remarks.append(f"Top-up if {carried.name(label)} is odd: {carried.moves(rows)}.")
        moves += rows
    for labels, rows in data.get("relays", ()):
        odd = f"{carried.names(labels)} {'is' if len(labels) == 1 else 'are'} odd"
        remarks.append(f"Relay if {odd}: {carried.moves(rows)}.")
        moves += rows
    if data.get("pairs_only"):
        remarks.append(f"Only pairs count at {carried.names(data['pairs_only'])}.")
    return remarks, moves
