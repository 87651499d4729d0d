"""A proof by cases: its outline, and any stretch of its cases in full."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator
from typing import Any

from pebblecert_verifier.limits import show
from pebblecert_verifier.rules.rule04_cases import cheapest
from pebblecert_verifier.upper import UpperBound
from pebblecert_verifier.verdict import Stop

from .parts import Case, Picture, Section, count, listing
from .proof import ProofView
from .strategy import PARITY, Term


class CasesView:
    def __init__(self, proof: ProofView) -> None:
        self.proof = proof
        self.cases: list[dict[str, Any]] = proof.proof["cases"]
        self.second: dict[int, int] = {}  # for each split, the number of its second case
        self.depth = 0
        waiting: list[tuple[int, int]] = []
        depth = 0
        for number, case in enumerate(self.cases, 1):
            if "split" in case:
                depth += 1
                waiting.append((number, depth))
                self.depth = max(self.depth, depth)
            elif waiting:
                split, depth = waiting.pop()
                self.second[split] = number + 1

    def summary(self) -> list[str]:
        kinds = Counter(kind for case in self.cases for kind in case)
        proof, root = self.proof, self.proof.name(self.proof.root)
        parts = [count(kinds["split"], "split"), count(kinds["leaf"], "leaf")]
        if kinds["image"]:
            parts.append(f"{kinds['image']:,} closed by symmetry")
        lines = [
            f"{count(len(self.cases), 'case')}: {', '.join(parts)}, at most {self.depth:,} deep,"
            f" using {count(len(proof.strategies), 'strategy')}."
        ]
        if proof.accepted:
            lines.append(
                f"Suppose that an unsolvable configuration C has {proof.pebbles} pebbles. Every"
                f" case ends in a contradiction, so π(G, {root}) ≤ {proof.pebbles}."
            )
        return lines

    def first_leaf(self) -> int:
        return next((i for i, case in enumerate(self.cases, 1) if case.get("leaf")), 1)

    def starting_at(
        self, first: int, wanted: Container[int] | None, most: int | None
    ) -> Iterator[Case]:
        """The cases from number `first` on. Past a faulty case, no case has a meaning.

        With `most` = 0 they are only outlined, and no leaf is added up.
        """
        last = self.proof.fault.get("case", len(self.cases))
        try:
            walk = self.proof.checker([])
            for number, case in enumerate(self.cases[:last], 1):
                if number >= first:
                    yield self._case(walk, number, wanted, most)
                if "split" in case:
                    walk.case(case)
                else:
                    walk.skip()
        except Stop:
            return

    def _case(
        self, walk: UpperBound, number: int, wanted: Container[int] | None, most: int | None
    ) -> Case:
        proof, case = self.proof, self.cases[number - 1]
        condition = "all configurations"
        if walk.box.path:
            last = walk.box.path[-1]
            side = f"≤ {last.k}" if last.second else f"≥ {last.k + 1}"
            condition = f"{self._pile(proof.graph.labels[last.v])} {side}"
        section = Section(
            heading=f"Case {number}", lines=[self._box(walk)], pictures=[], left_out=0
        )
        children = []
        if "split" in case:
            pile, k = self._pile(case["split"][0]), int(case["split"][1])
            children = [number + 1, self.second.get(number, len(self.cases) + 1)]
            summary = f"split on {pile}"
            section["lines"].append(
                f"Either {pile} ≥ {k + 1} (case {children[0]}) or {pile} ≤ {k}"
                f" (case {children[1]})."
            )
        elif "image" in case:
            label, k, symmetry = case["image"]
            summary = f"image under symmetry {symmetry}"
            section["lines"].append(
                f"{'This case lies' if proof.accepted else 'The file puts this case'} in the image,"
                f" under symmetry {symmetry}, of the earlier case {self._pile(label)} ≥"
                f" {int(k) + 1}."
            )
        else:
            terms: list[Term] = [(m, s, symmetry) for m, s, symmetry in case["leaf"]]
            summary = f"leaf with {count(len(terms), 'strategy')}"
            if most != 0:
                self._leaf(walk, terms, section, wanted, most)
        faulty = proof.fault.get("case") == number
        if not faulty:
            for picture in section["pictures"]:
                picture.pop("fault", None)
        elif not any("fault" in picture for picture in section["pictures"]):
            if not section["pictures"]:
                section["pictures"].append(Picture(kind="graph", title="", caption="", values={}))
            proof.mark(section["pictures"][-1])
        return Case(
            number=number,
            depth=len(walk.box.path),
            condition=condition,
            summary=summary,
            children=[child for child in children if child <= len(self.cases)],
            faulty=faulty,
            section=section,
        )

    def _pile(self, label: str) -> str:
        v = self.proof.graph.index.get(label)
        text = "?" if v is None else self.proof.name(v)
        return f"C{text}" if text.startswith("(") else f"C({text})"

    def _box(self, walk: UpperBound) -> str:
        ranges = []
        for v in dict.fromkeys(split.v for split in walk.box.path):
            pile, lo, hi = self._pile(self.proof.graph.labels[v]), walk.box.lo[v], walk.box.hi[v]
            if lo == hi:
                ranges.append(f"{pile} = {lo}")
            elif hi == self.proof.pebbles:
                ranges.append(f"{pile} ≥ {lo}")
            else:
                ranges.append(f"{lo} ≤ {pile} ≤ {hi}" if lo else f"{pile} ≤ {hi}")
        given = f", with {listing(ranges, 200)}" if ranges else ""
        return f"C has {self.proof.pebbles} pebbles{given}."

    def _leaf(
        self,
        walk: UpperBound,
        terms: list[Term],
        section: Section,
        wanted: Container[int] | None,
        most: int | None,
    ) -> None:
        proof = self.proof
        known = [
            (m, s, symmetry)
            for m, s, symmetry in terms
            if 1 <= s <= len(proof.strategies) and 0 <= symmetry < len(walk.symmetries)
        ]
        for term in proof.choose(known, wanted, most):
            section["pictures"].append(proof.strategy(term, walk.symmetries[term[2]]))
        section["left_out"] = len(known) - len(section["pictures"])
        if len(known) < len(terms):
            return
        try:
            leaf = proof.checker(s for _, s, _ in terms)
            leaf.box = walk.box
            a, p, b, scale = leaf.sum([(m, i, g) for i, (m, _, g) in enumerate(terms, 1)])
        except Stop:
            return
        least = cheapest(walk.box, proof.pebbles, walk.occupied, a, p)
        if least is None:
            section["lines"].append("No configuration fits this case.")
        else:
            self._sum(section, a, p, b, scale, *least)

    def _sum(
        self,
        section: Section,
        a: list[int],
        p: list[int],
        b: int,
        scale: int,
        value: int,
        cheapest: list[int],
    ) -> None:
        """With a parity term, `value` is a lower bound, and `cheapest` need not attain it."""
        least, bound, parity = show(value, scale), show(b, scale), any(p)
        left = "a·C" + PARITY * parity
        total = self.proof.sum(a, b, scale, f"{left} ≤ {bound}")
        section["pictures"].append({**total, "title": "Sum a", "column": "a"})
        if parity:
            odd = {v: show(x, scale) for v, x in enumerate(p) if x}
            section["pictures"].append(
                Picture(kind="sum", title="Sum p", column="p", caption="for odd piles", values=odd)
            )
        section["pictures"].append(
            Picture(
                kind="pebbles",
                title="Cheapest pebbles",
                column="C",
                caption=f"priced at {least}" if parity else f"a·C = {least}",
                values={v: str(c) for v, c in enumerate(cheapest) if c},
            )
        )
        opening = "The least a·C in this case is"
        if parity:
            opening = "Rule 10's prices put the left side, in this case, at no less than"
        ending = f"{least} > {bound}: a contradiction" if value > b else f"{least}, not above it"
        section["lines"].append(f"The strategies add up to {left} ≤ {bound}. {opening} {ending}.")
