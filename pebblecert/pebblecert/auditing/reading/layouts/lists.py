"""Tables with a line for each vertex, and one column of weights or one for each strategy."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from pebblecert_verifier.verdict import quote

from ....errors import quoted
from ... import decimals
from ..grids import Grid, Line, not_understood
from ..headings import heading, title
from ..source import Source
from ..written import Written
from .columns import Column, settle

_MARKED_ROOT = re.compile(r"(?:r|root) ?= ?(.+)|(.+?) ?(?:\((?:r|root)\)|= ?r)", re.IGNORECASE)
_SHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?")
_TITLE_GAP = 1000  # a title parts two strategies more surely than any number of blank lines


def read_list(grid: Grid, height: int, columns: list[Column], source: Source) -> list[Written]:
    return _List(grid, height, columns, source).strategies()


class _List:
    def __init__(self, grid: Grid, height: int, columns: list[Column], source: Source) -> None:
        self.grid, self.source = grid, source
        self.vertex = [column for column in columns if column.role == "vertex"]
        self.multipliers: list[Line] = []
        self.roots: list[Line] = []
        self.body = list(self._vertex_lines(grid.lines[height:], columns))
        self.titles = [title for line in grid.lines[:height] for title in line.above]
        self.columns = settle(columns, grid, self.body, source) if self.body else []
        self.first = {column.role: column.at for column in reversed(self.columns)}
        self.several_names = len({self.cell(line, "strategy") for line in self.body}) > 1

    def label(self, line: Line) -> str:
        label = ",".join(line.cells[column.at] for column in self.vertex)
        marked = not self.source.labels.plausible(label) and _MARKED_ROOT.fullmatch(label[:200])
        return (marked[1] or marked[2]) if marked else label

    def cell(self, line: Line, role: str) -> str:
        return line.cells[self.first[role]] if role in self.first else ""

    def _vertex_lines(self, lines: list[Line], columns: list[Column]) -> Iterator[Line]:
        """The lines of vertices. Every other line is a total, holds multipliers, or is refused."""
        grid, source = self.grid, self.source
        parents = [column.at for column in columns if column.role in ("parent", "source")]
        above: tuple[tuple[int, str], ...] = ()
        for line in lines:
            label, at = self.label(line), grid.line_of(line, self.vertex[0].at)
            first = next(filter(None, line.cells), "")
            given = source.hints.role(grid.down, first, line.number)
            role = given or heading(label or first).role
            above += line.above + ((at, ""),) * _TITLE_GAP * (given == "strategy")
            is_label = not decimals.is_blank(label) and not _SHEET_ERROR.fullmatch(label)
            is_arc = is_label and any(source.labels.plausible(line.cells[i]) for i in parents)
            if grid.flipped and role == "root" and (given or label.casefold() == "root"):
                self.roots.append(line)
            elif given in ("vertex", "strategy") or (not given and source.labels.plausible(label)):
                line.require_every_cell(source)
                yield line._replace(above=above)
                above = ()
            elif role == "multiplier":
                self.multipliers.append(line)
            elif role in ("sum", "ignore", "result"):
                above += ((at, ""),) * (role == "sum")
            elif is_arc:
                yield line._replace(above=above)
                above = ()
            elif not all(map(decimals.is_blank, line.cells)):
                message = not_understood(
                    grid.down, first, line.number, "vertex, multiplier, sum or ignore"
                )
                raise source.error(at, message if label else f"the row names no vertex: {message}")

    def strategies(self) -> list[Written]:
        weights = [column for column in self.columns if column.role in ("weight", "sum")]
        parents = [column for column in self.columns if column.role == "parent"]
        pairs: list[tuple[Column | None, Column | None]] = []
        by_index = {parent.index: parent for parent in parents}
        for weight in weights:
            own = by_index.get(None if len(weights) == len(parents) == 1 else weight.index or "")
            pairs.append((weight, own))
        paired = {id(parent) for _, parent in pairs}
        pairs += [(None, parent) for parent in parents if id(parent) not in paired]
        found = []
        for root, name, lines in self._groups():
            titles, self.titles = [*self.titles, *lines[0].above], []
            shared_start = self.source.start(self.grid.line_of(lines[0], 0), titles)
            for line in lines[1:]:
                self.source.read_titles(line.above)
            if name:
                shared_start.name, shared_start.index = f"strategy {name}", index_of(name)
                shared_start.is_sum = heading(name).role == "sum"
            elif len(lines[0].above) >= _TITLE_GAP:  # the user has said that it starts one
                shared_start.index = f"at {lines[0].number}"
            shared_start.root = root or shared_start.root
            group = [self._strategy(shared_start, lines, *pair) for pair in pairs]
            self._note_covering(group)
            found += group
        self._apply_multipliers(found, [weight for weight, _ in pairs])
        return found

    def _strategy(
        self, start: Written, lines: list[Line], weight: Column | None, parent: Column | None
    ) -> Written:
        source, written = self.source, replace(start, listed=set())
        column = weight or parent
        if column and column.index:
            written.name, written.index = column.text.replace("_", ""), column.index
            written.is_sum = False  # whatever the title says
        if weight and weight.doubt:
            at = self.grid.line_of(self.grid.lines[0], weight.at)
            written.name, written.index = weight.text, None
            written.doubt = f"{source.place(at)}: {weight.doubt}"
        if weight and weight.role == "sum":
            written.is_sum = True
            source.read_titles([(lines[0].number, weight.text)])  # such as 4 T1 + T2
        if column and self.roots:
            written.root = self.roots[0].cells[column.at] or written.root
        turned = weight and parent and parent.doubt and self._points_to_root(lines, weight, parent)
        for line in lines:
            label = self.label(line)
            above = line.cells[parent.at] if parent else ""
            label, above = (above, label) if turned else (label, above)
            if parent:
                weightless = weight and not line.cells[weight.at].strip("0.-")
                is_root = weightless and not source.labels.plausible(above)  # whatever it says
                source.set_parent(written, label, "" if is_root else above)
            if weight:
                at = self.grid.line_of(line, weight.at)
                source.set_weight(written, label, line.cells[weight.at], at)
            source.set_multiplier(written, self.cell(line, "multiplier"), line.number)
        tops = {u for u, _ in written.arcs or ()} - {v for _, v in written.arcs or ()}
        if weight and parent and parent.doubt and (turned or len(tops) > 1):
            source.doubt(
                lines[0].number, f"it is not clear which way the arcs point, and {parent.doubt}"
            )
        return written

    def _points_to_root(self, lines: list[Line], weight: Column, parent: Column) -> bool:
        """Under the headings "from" and "to", arcs may point the way that pebbles move."""
        read = self.source.number
        leaving = {
            line.cells[parent.at]: read(line.cells[weight.at], line.number, "the weight")[0] or 0
            for line in lines
        }
        steps = [(line.cells[parent.at], self.label(line)) for line in lines]
        rising = [leaving[u] < leaving[v] for u, v in steps if v in leaving]
        return len(leaving) == len(lines) > 1 and all(rising)

    def _groups(self) -> Iterator[tuple[str, str, list[Line]]]:
        """The root, the name and the lines of each strategy. A blank stands for the cell above."""
        groups: dict[tuple[str, str], list[Line]] = {}
        root = name = ""
        named = any(self.cell(line, "strategy") for line in self.body)
        for line in self.body:
            root = self.cell(line, "root") or root
            name = self.cell(line, "strategy") or name
            if root and not self.source.labels.plausible(root):
                raise self.source.error(line.number, f"the root, {quoted(root)}, is no vertex")
            weight = self.cell(line, "weight")
            if named and (decimals.is_blank(name) or _SHEET_ERROR.fullmatch(name)):
                if weight == "0" or not decimals.looks_numeric(weight):
                    continue  # the root's line
                raise self.source.error(line.number, "the row names no strategy")
            if self.cell(line, "counter") == self.cell(self.body[0], "counter") != "":
                line = line._replace(above=(*line.above, (line.number, "")))
            groups.setdefault((root, name), []).append(line)
        for (root, name), lines in groups.items():
            yield from ((root, name, part) for part in self._parted(lines))

    def _parted(self, lines: list[Line]) -> list[list[Line]]:
        """Lines that list a vertex twice are several strategies, if something shows where."""
        gaps = [len(line.above) + _TITLE_GAP * _names_strategy(line) for line in lines]
        for least in [_TITLE_GAP, *sorted(set(gaps[1:]) - {0}, reverse=True)[:9]]:
            starts = [i for i, gap in enumerate(gaps) if gap >= least or i == 0]
            parts = [lines[start:end] for start, end in pairwise([*starts, len(lines)])]
            clash = next(filter(None, map(self._clash, parts)), None)
            if not clash and (least >= _TITLE_GAP or len(parts) < len(lines)):
                return self._rejoined(parts)
        clash = self._clash(lines)
        if not clash or (self.several_names and all(self.cell(line, "strategy") for line in lines)):
            return [lines]  # the table itself says that they are one strategy
        raise self.source.error(
            self.grid.line_of(clash, 0),
            f"{quote(self.label(clash))} is listed twice, or with another multiplier, and nothing "
            f"shows where the next strategy starts; pass --{self.grid.down} NUMBER=strategy for "
            f'each {self.grid.down} that starts one, or add a {self.grid.across} "strategy"',
        )

    def _rejoined(self, parts: list[list[Line]]) -> list[list[Line]]:
        """A part that hangs from a vertex of the one before is only set off by a stray gap."""
        whole = parts[:1]
        for before, part in pairwise(parts):
            hangs = self.cell(part[0], "parent") in map(self.label, before)
            if hangs and not part[0].titled and not self._clash(whole[-1] + part):
                whole[-1] = whole[-1] + part
            else:
                whole.append(part)
        return whole

    def _clash(self, lines: list[Line]) -> Line | None:
        """The first line that cannot be of one strategy with those before it."""
        parents = [c for c in self.columns if c.role == "parent" and c.doubt]
        if parents and len({line.cells[parents[0].at] for line in lines}) == len(lines):
            return None  # arcs towards the root
        seen, multiplier = set(), ""
        for line in lines:
            own = self.cell(line, "multiplier")
            changed = multiplier and own and own != multiplier
            if self.label(line) in seen or (changed and line.above):
                return line
            seen.add(self.label(line))
            multiplier = own or multiplier
        return None

    def _note_covering(self, group: list[Written]) -> None:
        reached = {label for each in group for label, weight in each.weights or () if weight}
        if len(group) > 1 and len(reached) == len(self.source.labels.names) - 1:
            for written in group:
                written.covering = group[0].place

    def _apply_multipliers(self, found: list[Written], weights: list[Column | None]) -> None:
        for line in self.multipliers:
            at = self.grid.line_of(line, 0)
            if len(found) > len(weights):
                raise self.source.error(at, "it is not clear which strategy has this multiplier")
            for written, weight in zip(found, weights, strict=False):
                if weight and not written.is_sum:
                    alone = next(filter(None, reversed(line.cells))) if len(found) == 1 else ""
                    self.source.set_multiplier(written, line.cells[weight.at] or alone, at)


def _names_strategy(line: Line) -> bool:
    return any(title(text).index or title(text).roots for _, text in line.above if text)


def index_of(name: str) -> str:
    """The same for a strategy that is called 1, T1 or "Strategy 1"."""
    return heading(name).index or name
