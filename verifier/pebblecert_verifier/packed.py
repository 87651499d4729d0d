"""The packed spelling of strategies and leaves in format 2: its grammar, and what it stands for."""

from __future__ import annotations

import re
from typing import Any, Iterator

from .verdict import Malformed


def _walks(mark: str) -> str:
    step = f"{_N}(:{_N})?{mark}"
    walk = f"{_N}>{step}([>,]{step})*"
    return f"{walk}( {walk})*"


_N = "[0-9]{1,15}"
_MARKED, _UNMARKED = _walks("'?"), _walks("")
_TERM = f"{_N}x{_N}(/{_N})?"
STRATEGY = f"({_N}x)?{_MARKED}(;[mt]{_UNMARKED}|;r{_MARKED})*"
LEAF = f"{_TERM}( {_TERM})*"

_STEP = re.compile("([>, ]?)([0-9]+):?([0-9]*)('?)")


class Unpacker:
    """Reads strings that match the grammar. Equal arcs become one list, to save memory."""

    def __init__(self, labels: list[str]) -> None:
        first: dict[str, str] = {}  # a long label that is listed twice is compared only here
        self.labels = [first.setdefault(label, label) for label in labels]
        self.seen: dict[tuple[str, str, int], list[Any]] = {}

    def strategy(self, text: str) -> dict[str, Any]:
        """Raises IndexError if a vertex number is past the end."""
        multiplier, _, text = text.rpartition("x")
        tree, *sections = text.split(";")
        strategy: dict[str, Any] = {"multiplier": int(multiplier)} if multiplier else {}
        strategy["arcs"], marked = self._arcs(tree, halving=True)
        if marked:
            strategy["pairs_only"] = marked
        for section in sections:
            moves, marked = self._arcs(section[1:], halving=False)
            if section[0] == "m":
                strategy.setdefault("moves", []).extend(moves)
            elif section[0] == "t":
                strategy.setdefault("top_ups", []).append([moves[-1][1], moves])
            else:
                strategy.setdefault("relays", []).append([marked, moves])
        return strategy

    def _arcs(self, walks: str, halving: bool) -> tuple[list[Any], list[str]]:
        """The arcs, and the marked vertices. A number left out is half the parent's, or else 1."""
        arcs, marked = [], []
        weight: dict[str, int] = {}
        u = v = ""
        for sign, vertex, written, mark in _STEP.findall(walks):
            u, v = v if sign == ">" else u, self.labels[int(vertex)]
            if sign == ">" or sign == ",":
                weight[v] = x = int(written) if written else weight.get(u, 0) // 2 if halving else 1
                arcs.append(self.seen.setdefault((u, v, x), [u, v, x]))
                if mark:
                    marked.append(v)
        return arcs, marked


def _terms(text: str) -> Iterator[list[int]]:
    for term in text.split(" "):
        multiplier, strategy, *symmetry = map(int, re.split("[x/]", term))
        yield [multiplier, strategy, *(symmetry or [0])]


def expand(document: dict[str, Any]) -> None:
    """Replace every packed string of a well-formed certificate by what it stands for."""
    unpacker = Unpacker(document["graph"]["vertices"])
    for i, proof in enumerate(document["proofs"]):
        for j, strategy in enumerate(proof.get("strategies", ())):
            try:
                if isinstance(strategy, str):
                    proof["strategies"][j] = unpacker.strategy(strategy)
            except IndexError:
                path, last = f"/proofs/{i}/strategies/{j}", len(unpacker.labels) - 1
                problem = f"a vertex number is above the last, {last}"
                raise Malformed("shape", f"{path}: {problem}", path=path) from None
        for case in proof.get("cases", ()):
            if isinstance(case.get("leaf"), str):
                case["leaf"] = list(_terms(case["leaf"]))
