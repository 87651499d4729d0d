"""Check a piece of a proof as it arrives, and join finished pieces into one proof.

pebblecert_generators.branch.pieces describes a piece. Checking each one finds a faulty worker at
once. The verdict is the checker's alone, on the joined proof.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pebblecert_verifier.graph import Graph
from pebblecert_verifier.limits import BASE_WORK, WORK_PER_BYTE, Budget
from pebblecert_verifier.shape import proof as proof_shape
from pebblecert_verifier.upper import UpperBound
from pebblecert_verifier.verdict import Stop

from ...files import compact

Path = list[tuple[int, int, bool]]  # vertex, k, and whether the case is C(vertex) > k


class BadPiece(Exception):
    pass


class Opening(NamedTuple):
    path: Path
    share: float
    rows: str


def examine(graph: Graph, root: int, pebbles: int, path: Path, piece: Any) -> list[Opening]:
    """Check that the piece closes the case at `path` but for its open cases, and list those."""
    try:
        proof = {key: piece[key] for key in ("strategies", "symmetries", "cases")}
        closed = [case for case in proof["cases"] if "open" not in case]
        proof_shape([{**proof, "root": "", "cases": closed}], lambda _: "")
        for used, _ in zip(piece["uses"], _ends(piece), strict=True):
            set(map(tuple, used))
        budget = Budget(BASE_WORK + WORK_PER_BYTE * len(compact(proof)), "checking a piece")
        checker = UpperBound(graph, root, pebbles, proof, budget)
        for v, k, first in path:
            checker.case({"split": [graph.labels[v], k]})
            if not first:
                checker.skip()
        return list(_walk(checker, proof["cases"]))
    except Stop as stop:
        raise BadPiece(stop.reason) from None
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        raise BadPiece(f"it is no piece of a proof ({type(error).__name__}: {error})") from None


def _walk(checker: UpperBound, cases: list[Any]) -> Iterator[Opening]:
    waiting = 1
    for case in cases:
        if not waiting:
            raise BadPiece("it goes on after its last case")
        if "open" in case:
            path = [(split.v, split.k, not split.second) for split in checker.box.path]
            share = min(1.0, max(0.0, float(case["open"]["share"])))
            yield Opening(path, share, str(case["open"]["rows"]))
            checker.skip()
        else:
            checker.case(case)
        waiting += 1 if "split" in case and "open" not in case else -1
    if waiting:
        raise BadPiece("a case is missing")


def _ends(piece: Any) -> Iterator[Any]:
    return (case for case in piece["cases"] if "open" in case or "split" not in case)


class _Table:
    """Numbers things from 1 and keeps each once, as text."""

    def __init__(self) -> None:
        self.numbers: dict[bytes, int] = {}

    def number(self, value: Any) -> int:
        return self.numbers.setdefault(compact(value), len(self.numbers) + 1)


Loaded = tuple[Any, list[Any]]  # a piece, and the keys of the pieces that fill its open cases


def join(top: Any, load: Callable[[Any], Loaded], prune: bool) -> dict[str, Any]:
    """One proof, without the splits that no case relies on or the strategies that no leaf uses."""
    strategies, symmetries = _Table(), _Table()
    cases = _flatten(top, load, strategies, symmetries)
    kept = _pruned(cases) if prune else [case for case, _ in cases]
    # Number again. In the order of their text, like strategies are neighbours and compress well.
    texts, maps = list(strategies.numbers), list(symmetries.numbers)
    used = {term[1] for case in kept for term in case.get("leaf", ())}
    strategy = {old: new for new, old in enumerate(sorted(used, key=lambda s: texts[s - 1]), 1)}
    symmetry = {0: 0}
    for case in kept:
        if "leaf" in case:
            terms = ([m, strategy[s], image] for m, s, image in case["leaf"])
            case["leaf"] = sorted(terms, key=lambda term: term[1])
        for entry in case.get("leaf", [case["image"]] if "image" in case else ()):
            entry[2] = symmetry.setdefault(entry[2], len(symmetry))
    proof = {"strategies": [json.loads(texts[number - 1]) for number in strategy]}
    if len(symmetry) > 1:
        proof["symmetries"] = [json.loads(maps[number - 1]) for number in symmetry if number]
    return {**proof, "cases": kept}


def _flatten(
    top: Any, load: Callable[[Any], Loaded], strategies: _Table, symmetries: _Table
) -> Iterator[tuple[Any, Any]]:
    """Each case in the order of the proof, with what it relies on."""

    def renumbered(key: Any) -> Iterator[tuple[Any, Any]]:
        piece, fillers = load(key)
        strategy = [0, *map(strategies.number, piece.pop("strategies"))]
        symmetry = [0, *map(symmetries.number, piece["symmetries"])]
        uses, filler = iter(piece["uses"]), iter(fillers)
        for case in piece["cases"]:
            if "open" in case:
                yield {"open": next(filler)}, next(uses)
            elif "split" in case:
                yield case, ()
            elif "leaf" in case:
                terms = [[m, strategy[s], symmetry[image]] for m, s, image in case["leaf"]]
                yield {"leaf": terms}, next(uses)
            else:
                yield {"image": [*case["image"][:2], symmetry[case["image"][2]]]}, next(uses)

    stack = [renumbered(top)]
    while stack:
        for case, used in stack[-1]:
            if "open" in case:
                stack.append(renumbered(case["open"]))
                break
            yield case, used
        else:
            stack.pop()


def _pruned(cases: Iterator[tuple[Any, Any]]) -> list[Any]:
    """Replace each split by one of its two cases, if that one does not rely on it."""
    done: list[tuple[list[Any], set[Any]]] = []
    for case, used in reversed(list(cases)):
        if "split" not in case:
            done.append(([case], set(map(tuple, used))))
            continue
        split, first, second = tuple(case["split"]), done.pop(), done.pop()
        alone = [side for side in (first, second) if split not in side[1]]
        both = [case, *first[0], *second[0]], (first[1] | second[1]) - {split}
        done.append(min(alone, key=lambda side: len(side[0]), default=both))
    return done[0][0]
