"""Put together what several tables of a file say: parts of one strategy, multipliers and sums."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import pairwise

from pebblecert_verifier.verdict import quote

from .labels import coordinates
from .source import Source
from .written import Written

ZERO = Fraction(0)
Totals = dict[tuple[str, ...], Fraction]


def combined(parts: list[Written], source: Source) -> list[Written]:
    strategies = _joined(parts)
    indices = Counter(written.index for written in strategies)
    for written in strategies:
        if written.index in source.multipliers and indices[written.index] == 1:
            stated = source.multipliers.pop(written.index)
            written.multiplier = stated if written.multiplier is None else written.multiplier
    strategies = _without_sums(strategies, source)
    source.doubts += [written.doubt for written in strategies if written.doubt]
    for before, written in pairwise(strategies):
        written.may_continue = not written.index and written.listed.isdisjoint(before.listed)
    names = [(written.name, written.root) for written in strategies]
    several_roots = len({root for _, root in names}) > 1
    distinct = len(set(names)) == len(names)
    for number, written in enumerate(strategies, 1):
        if len(strategies) == 1:
            written.name = None
        elif written.name is None or not distinct:
            written.name = f"table {number}"
        elif written.root and several_roots:
            written.name += f" of {quote(written.root)}"
    return strategies


def _joined(parts: list[Written]) -> list[Written]:
    """Parts of one name with no vertex in common are one strategy, cut to fit the page."""
    whole: list[Written] = []
    last: dict[str | None, Written] = {}
    for part in parts:
        name = "sum" if part.is_sum else part.index
        before = last.get(name) if name else None
        if before is None or not _continues(part, before, before is whole[-1]):
            whole.append(part)
            last[name] = part
            continue
        if before.weights is not None:
            before.weights += part.weights or ()
        if before.arcs is not None:
            before.arcs += part.arcs or ()
        before.listed |= part.listed
        before.places = max(before.places, part.places)
        before.root = before.root or part.root
        before.multiplier = part.multiplier if before.multiplier is None else before.multiplier
    return whole


def _continues(part: Written, before: Written, adjacent: bool) -> bool:
    if part.root and before.root and part.root != before.root:
        return False
    if None not in (part.multiplier, before.multiplier) and part.multiplier != before.multiplier:
        return False
    if (part.weights is None, part.arcs is None) != (before.weights is None, before.arcs is None):
        return False
    is_long_list = (part.name or "").startswith("strategy ")  # it leaves its zeros out
    return (adjacent or not is_long_list) and part.listed & before.listed <= {part.root}


def _without_sums(strategies: list[Written], source: Source) -> list[Written]:
    """Leave out the sums. One that does not add up may mean that a multiplier was missed."""
    kept: list[Written] = []
    terms: list[Written] = []  # since the last sum
    others = [written for written in strategies if not written.is_sum]
    others *= len(others) == len(strategies) - 1  # a file's only sum may stand anywhere
    for written in strategies:
        if written.is_sum:
            if not (_adds_up(terms, written) or _adds_up(others, written)):
                source.doubts.append(
                    f"{written.place}: a sum is not that of the strategies beside it, so a "
                    "multiplier may have been missed; if not, leave it out with "
                    "--column NAME=ignore, --row NAME=ignore or --skip FILE:LINE"
                )
        elif not _may_be_sum(written, terms, written is strategies[-1]):
            kept.append(written)
            terms.append(written)
            continue
        source.notes.append("a table's sum of its strategies was not counted as one more")
        terms = []
    return kept


def _may_be_sum(written: Written, terms: list[Written], is_last: bool) -> bool:
    """An unnumbered table that is exactly the sum of those before it."""
    if written.index or written.arcs or len(terms) < 2 or not (is_last or terms[-1].index):
        return False
    return _totals(terms) == _totals([written])


def _adds_up(terms: list[Written], total: Written) -> bool:
    """Up to rounding and to a common factor, with or without the terms' mirror images."""
    printed = _totals([total])
    sums = _totals(terms)
    mirrored = {point: sums[point] + sums[point[::-1]] for point in printed}
    for own in (sums, mirrored):
        if printed and all(own[point] > 0 for point in printed):
            scale = sum((own[point] for point in printed), ZERO) / (sum(printed.values()) or 1)
            slack = sum(map(_last_place, terms), scale * _last_place(total))
            if all(
                abs(scale * value - own[point]) <= 2 * slack for point, value in printed.items()
            ):
                return True
    return False


def _last_place(written: Written) -> Fraction:
    """How far rounding may have moved a weight."""
    return abs(written.factor) / 10**written.places if written.places else ZERO


def _totals(strategies: list[Written]) -> Totals:
    totals: Totals = defaultdict(Fraction)
    for written in strategies:
        for label, weight in written.weights or ():
            if weight:
                totals[coordinates(label)] += written.factor * weight
    return totals


def apply_multipliers(strategies: list[Written], source: Source) -> None:
    """Multipliers in a file of their own belong to the strategies of those numbers beside it."""
    beside: dict[str | None, list[Written]] = defaultdict(list)
    for written in strategies:
        if written.path.parent == source.path.parent and written.weights is not None:
            beside[written.index or _number(written.path.stem)].append(written)
    for index, multiplier in source.multipliers.items():
        matching = beside[index]
        if len(matching) == 1 and matching[0].multiplier in (None, multiplier):
            matching[0].multiplier = multiplier
        elif multiplier != 1:
            source.doubts.append(
                f"{quote(source.file)}: it is not clear which strategy is number {quote(index)}; "
                'give the multipliers in a column "multiplier" beside the weights'
            )


def _number(name: str) -> str | None:
    numbers = re.findall("[0-9]+", name)
    return numbers[-1] if numbers else None
