"""One file while it is read: what the user says of it, and what the reader has to say."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from pebblecert_verifier.verdict import quote

from ...errors import InputError, quoted
from .. import decimals
from .headings import title
from .labels import Labels
from .written import Written

ROLES = ("vertex", "parent", "weight", "strategy", "multiplier", "root", "sum", "ignore")
ROOT_MARKS = ("r", "root", "*", "\u2217", "★", "∞", "inf")  # in place of the root's weight
_WITH_PARENT = re.compile(r"([^()]*\d) ?\((.+)\)")


class NoTable(Exception):
    """A table holds something other than strategies. The message says why it was not read."""


class Unclear(NoTable):
    """A table was not understood, and may hold strategies."""


class Hints:
    """The user's word on columns, rows and whole tables."""

    def __init__(
        self,
        columns: Mapping[str | int, str],
        rows: Mapping[str | int, str],
        skip: Iterable[str],
        transpose: bool,
    ) -> None:
        self.transpose = transpose
        self._roles: dict[tuple[str, str], str] = {}
        self._unused: dict[tuple[str, str], str] = {}
        for flag, given in (("column", columns), ("row", rows)):
            if not isinstance(given, Mapping):
                raise InputError(f"{flag}s are a mapping from headings or numbers to roles")
            for name, role in given.items():
                if role not in ROLES:
                    raise InputError(f"--{flag}: a role is {', '.join(ROLES)}; not {quoted(role)}")
                self._roles[flag, _key(str(name))] = role
                self._unused[flag, _key(str(name))] = str(name)
        self._skip = set(map(str, skip))
        self._unused |= {("skip", place): place for place in self._skip}

    def role(self, flag: str, text: str, number: int) -> str | None:
        """The role given to the row or column with this heading, or with this number."""
        for key in (str(number), "" if text.isdigit() else _key(text)) if self._roles else ():
            if key and (flag, key) in self._roles:
                self._unused.pop((flag, key), None)
                return self._roles[flag, key]
        return None

    def skips(self, *places: str) -> bool:
        for place in self._skip.intersection(places):
            self._unused.pop(("skip", place), None)
        return not self._skip.isdisjoint(places)

    def check_used(self) -> None:
        for (flag, _), name in self._unused.items():
            raise InputError(f"--{flag} names {quoted(name)}, which is in none of the tables")


def _key(text: str) -> str:
    return re.sub(r"[\s$_{}\\]", "", text).casefold()


@dataclass
class Source:
    file: str  # as the report names it
    path: Path
    labels: Labels
    hints: Hints
    notes: list[str]
    doubts: list[str]  # each would be a reason to refuse, were the tables to be blamed
    sheet: str | None = None
    decimal_mark: str | None = "."
    root: str | None = None  # as the last title gave it
    multipliers: dict[str, Fraction] = field(default_factory=dict)  # stated apart, by index

    def place(self, line: int) -> str:
        where = "line" if self.sheet is None else f"sheet {quoted(self.sheet)}, row"
        return f"{quote(self.file)}, {where} {line}"

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.place(line)}: {message}")

    def doubt(self, line: int, message: str) -> None:
        self.doubts.append(f"{self.place(line)}: {message}")

    def number(self, cell: str, line: int, what: str) -> tuple[Fraction | None, int]:
        """The value of a cell, or None for a blank, and its decimal places."""
        if decimals.is_blank(cell):
            return None, 0
        try:
            return decimals.parse(cell.removeprefix("'"), self.decimal_mark)
        except ValueError as error:
            raise self.error(line, f"{what}, {quoted(cell, 40)}, {error}") from None

    def start(self, line: int, titles: Iterable[tuple[int, str]] = ()) -> Written:
        """A strategy with no cells yet, but with what the titles above it say."""
        written = Written(self.file, self.path, self.place(line))
        for at, text in titles:
            if not text or self.hints.role("row", text, at) == "ignore":
                continue
            said = title(text)
            roots = [root for mention in said.roots if (root := self._label(mention))]
            self.root = roots[0] if len(roots) == 1 else self.root
            written.is_sum = said.is_sum or (written.is_sum and not said.index)
            if said.index:
                written.name, written.index = f"T{said.index}", said.index
            if said.multiplier:
                written.multiplier = self.number(said.multiplier, at, "the multiplier")[0]
            for index, factor in said.terms.items():
                self.state_multiplier(index, factor, at)
            if said.unclear or self._looks_like_data(text):
                advice = f"if it does not matter, pass --row {at}=ignore"
                self.doubt(at, f"{quoted(text)} was not understood; {advice}")
        written.root = self.root
        return written

    def read_titles(self, titles: Sequence[tuple[int, str]]) -> None:
        """Titles that start no strategy, such as footnotes, may still give multipliers."""
        for line, text in titles:
            said = self.start(line, [(line, text)]) if text else None
            if said and said.multiplier is not None and said.index:
                self.multipliers[said.index] = said.multiplier
            elif said and said.multiplier is not None:
                advice = f"put it above its table, or pass --row {line}=ignore"
                self.doubt(line, f"this multiplier belongs to no strategy; {advice}")

    def _label(self, mention: str) -> str | None:
        spellings = (mention.rstrip(".,;:)"), mention.rstrip(".,;:"))
        return next(filter(self.labels.fits, spellings), None)

    def _looks_like_data(self, text: str) -> bool:
        words = re.findall(r"[^\s,;|:=()\[\]{}]+", text[:1000])
        values = sum(decimals.looks_numeric(word) or self.labels.fits(word) for word in words)
        return not text.startswith(("#", "%", "//")) and values >= max(2, 0.6 * len(words))

    def state_multiplier(self, index: str, cell: str, line: int) -> None:
        value = self.number(cell, line, "the multiplier")[0]
        if value is not None and self.multipliers.setdefault(index, value) != value:
            self.doubt(
                line, f"strategy {quote(index)} has two multipliers; leave one out with --skip"
            )

    def set_multiplier(self, written: Written, cell: str, line: int) -> None:
        value = self.number(re.sub("^[x*\u00d7]|[x*\u00d7]$", "", cell), line, "the multiplier")[0]
        if value is not None:
            if written.multiplier not in (None, value):
                raise self.error(line, "the multiplier differs from that of earlier rows")
            written.multiplier = value

    def set_weight(self, written: Written, label: str, cell: str, line: int) -> None:
        """The cell is a number, a number with the parent in brackets, or the mark of the root."""
        if written.weights is None:
            written.weights = []
        if cell.casefold() in ROOT_MARKS:
            if written.root not in (self.root, label):
                raise self.error(line, f"{quoted(cell)} is not a number, and marks a second root")
            written.root, cell = label, ""
        elif (both := _WITH_PARENT.fullmatch(cell[:2000])) and self.labels.plausible(both[2]):
            cell = both[1]
            self.set_parent(written, label, both[2])
        weight, places = self.number(cell, line, f"the weight of {quote(label)}")
        written.weights.append((label, weight))
        written.places = max(written.places, places)
        written.listed.add(label)

    def set_parent(self, written: Written, label: str, cell: str) -> None:
        if written.arcs is None:
            written.arcs = []
        none = decimals.is_blank(cell) or cell.casefold() in ("-1", "*", "(root)")
        if self.labels.plausible(cell) or not none:
            written.arcs.append((cell, label))
        written.listed.add(label)
