"""One root's proof in words and pictures. The checker's own code does the arithmetic."""

from __future__ import annotations

from collections.abc import Container, Iterable
from fractions import Fraction
from typing import Any

from pebblecert_verifier.graph import Graph
from pebblecert_verifier.limits import Budget, exact, show, whole
from pebblecert_verifier.upper import UpperBound
from pebblecert_verifier.verdict import Stop

from .parts import Picture, Section, count, listing, name
from .strategy import Term, strategy_picture


class ProofView:
    """`accepted` is the verdict on the whole file: without it, nothing here draws a conclusion."""

    def __init__(
        self,
        graph: Graph,
        proof: dict[str, Any],
        claimed: int | str | None,
        accepted: bool,
        fault: dict[str, Any],
        work: int,
    ) -> None:
        self.graph, self.proof, self.accepted, self.fault = graph, proof, accepted, fault
        self.root = graph.index[proof["root"]]
        self.strategies: list[dict[str, Any]] = proof.get("strategies", [])
        self.pebbles = int(proof.get("upper", claimed or 0))
        self.work = work

    def budget(self) -> Budget:
        return Budget(self.work, "showing this")

    def name(self, v: int) -> str:
        return name(self.graph.labels[v])

    def sections(self, wanted: Container[int] | None, most: int | None) -> list[Section]:
        """Everything but the cases, with at most `most` of the `wanted` strategies drawn."""
        sections = []
        if "strategies" in self.proof and "cases" not in self.proof:
            sections.append(self._covering(wanted, most))
        elif "strategy" in self.fault and "case" not in self.fault:
            pictures = [self.strategy((None, self.fault["strategy"], 0), {})]
            sections.append(Section(heading="The fault", lines=[], pictures=pictures, left_out=0))
        if "unsolvable" in self.proof:
            sections.append(self._unsolvable())
        if "tree_limit" in self.proof:
            sections.append(self._tree_limit())
        return sections

    def checker(self, numbers: Iterable[int]) -> UpperBound:
        """The checker's state at the start, knowing only these strategies, numbered afresh."""
        part = {**self.proof, "strategies": [self.strategies[s - 1] for s in numbers]}
        return UpperBound(self.graph, self.root, self.pebbles, part, self.budget())

    def choose(
        self, terms: list[Term], wanted: Container[int] | None, most: int | None
    ) -> list[Term]:
        """The terms to draw. A faulty strategy is always among them."""
        chosen = [term for term in terms if wanted is None or term[1] in wanted][:most]
        faulty = [term for term in terms if term[1] == self.fault.get("strategy")]
        return chosen if not faulty or faulty[0] in chosen else [faulty[0], *chosen[:-1]]

    def strategy(self, term: Term, image: dict[int, int]) -> Picture:
        picture = strategy_picture(
            self.graph, self.root, self.strategies, term, image, self.budget()
        )
        if self.fault.get("strategy") == term[1]:
            self.mark(picture)
        return picture

    def mark(self, picture: Picture) -> None:
        picture["fault"] = fault_place(self.fault, self.graph.index)

    def _covering(self, wanted: Container[int] | None, most: int | None) -> Section:
        terms = [(s.get("multiplier", 1), i, 0) for i, s in enumerate(self.strategies, 1)]
        pictures = [self.strategy(term, {}) for term in self.choose(terms, wanted, most)]
        section = Section(
            heading=f"Covering by {count(len(terms), 'strategy')}",
            lines=[
                "Each strategy is a tree from the root whose weights w at least halve along every"
                " arc after the first, so an unsolvable configuration C has w·C ≤ the sum of w."
            ]
            * self.accepted,
            pictures=pictures,
            left_out=len(terms) - len(pictures),
        )
        others = [v for v in range(self.graph.size) if v != self.root]
        if not others:
            return section
        try:
            a, _, b, scale = self.checker(range(1, len(terms) + 1)).sum(terms)
        except Stop:
            return section
        least = min(a[v] for v in others)
        total, k = show(b, scale), show(least, scale)
        picture = self.sum(a, b, scale, f"M = {total}, K = {k}")
        picture["least"] = [v for v in others if a[v] == least]
        if self.fault.get("rule") == "2" and "strategy" not in self.fault:
            self.mark(picture)
        pictures.append(picture)
        section["lines"].append(
            f"With their multipliers the weights add up to M = {total}. The least sum off the root"
            f" is K = {k}, at {listing([self.name(v) for v in picture['least']], 6)}."
        )
        if self.accepted:
            floor = show(b // least, 1)
            section["lines"].append(
                f"An unsolvable C has K·|C| ≤ M, and M/K = {show(b, least)}, so"
                f" π(G, {self.name(self.root)}) ≤ floor(M/K) + 1 = {floor} + 1"
                f" = {show(b // least + 1, 1)}."
            )
        return section

    def sum(self, a: list[int], b: int, scale: int, caption: str) -> Picture:
        values = {v: show(x, scale) for v, x in enumerate(a) if v != self.root}
        return Picture(
            kind="sum",
            title="Sum",
            column="sum",
            caption=caption,
            values=values,
            bound=show(b, scale),
        )

    def _on_vertices(self, key: str, kind: str, title: str, column: str, rule: str) -> Picture:
        index = self.graph.index
        values = {index[k]: str(x) for k, x in self.proof[key].items() if k in index and exact(x)}
        picture = Picture(kind=kind, title=title, column=column, caption="", values=values)
        if self.fault.get("rule") == rule:
            self.mark(picture)
        return picture

    def _unsolvable(self) -> Section:
        title = "Unsolvable configuration" if self.accepted else "Offered as unsolvable"
        picture = self._on_vertices("unsolvable", "pebbles", title, "pebbles", "6")
        total = sum(map(int, self.proof["unsolvable"].values()))
        picture["caption"] = f"{total} pebble{'s' * (total != 1)}"
        line = (
            f"No sequence of moves takes one of these {total} pebbles to the root, so"
            f" π(G, {self.name(self.root)}) ≥ {total + 1}."
        )
        lines = [line] * self.accepted
        return Section(heading="Lower bound", lines=lines, pictures=[picture], left_out=0)

    def _tree_limit(self) -> Section:
        picture = self._on_vertices("tree_limit", "point", "The point y", "y", "7")
        lines = []
        if self.accepted:
            values, one = whole(map(Fraction, self.proof["tree_limit"].values()), self.budget())
            picture["caption"] = f"|y| = {show(sum(values), one)}"
            lines.append(
                f"Every tree strategy has w·y ≤ the sum of w, and {picture['caption']}. So every"
                f" covering has M/K ≥ |y|, and none proves a bound below {sum(values) // one + 1}."
                " This limits the method; it is no lower bound on π."
            )
        return Section(heading="Tree limit", lines=lines, pictures=[picture], left_out=0)


def fault_place(fault: dict[str, Any], index: dict[str, int]) -> list[int]:
    """The faulty vertex, or the ends of the faulty arc, as far as the graph has them."""
    labels = fault.get("arc") or [fault.get("vertex")]
    return [index[label] for label in labels if label in index]
