"""Recognise the tables in a grid: weight matrices, and lists of arcs or of weights."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import takewhile
from pathlib import Path

from pebblecert_verifier.verdict import quote

from ...errors import InputError
from .. import decimals
from ..decimals import looks_numeric
from .files import Grid, Row
from .labels import Labels, coordinates

_COLUMNS = {
    "vertex": ("vertex", "child", "node", "v", "target", "to", "dest", "destination", "dst"),
    "parent": ("parent", "source", "from", "src", "v+"),
    "weight": ("weight", "w", "wv", "z"),
    "strategy": ("strategy", "tree", "t"),
    "multiplier": ("multiplier", "coefficient"),
    "root": ("root",),
}
_ROLES = {word: role for role, words in _COLUMNS.items() for word in words}
_TITLE_ROWS = 20  # that may stand above a header


class NoTable(Exception):
    """The grid holds something else. The message says why it was not read."""


@dataclass
class Table:
    """One strategy as it is written down. Labels are not yet matched to the graph."""

    file: str
    path: Path
    name: str | None = None  # within a file of several
    weights: list[tuple[str, Fraction | None]] | None = None  # None for a blank
    arcs: list[tuple[str, str]] | None = None
    edge_file: str | None = None  # if the arcs come from another file than the weights
    multiplier: Fraction = Fraction(1)
    root: str | None = None
    places: int = 0  # the most decimal places that a weight is printed with
    headings: list[str] = field(default_factory=list)  # a matrix's, as labels of vertices

    def labels(self) -> list[str]:
        found = [label for label, _ in self.weights or ()]
        found += [label for arc in self.arcs or () for label in arc]
        return found + self.headings


def read_tables(grid: Grid, labels: Labels, transpose: bool, notes: list[str]) -> list[Table]:
    rows = grid.rows
    if grid.path.name.lower().endswith((".json", ".json.gz")):
        raise NoTable("JSON is not a table; `pebblecert verify` checks a certificate")
    for i, (_, cells) in enumerate(rows[:_TITLE_ROWS]):
        columns = _columns(cells)
        if columns:
            return _fitting(_listed(grid, rows[i + 1 :], columns, labels), labels)
        if moved := _labels_first(rows[i:], labels, notes):
            return _matrices(grid, moved, labels, transpose, notes)
        if _is_matrix_header(cells, rows[i + 1 : i + 2], labels):
            return _matrices(grid, rows[i:], labels, transpose, notes)
    rows = [row for row in rows if sum(map(bool, row[1])) > 1]  # titles and footnotes go
    width = max((i + 1 for _, cells in rows for i, cell in enumerate(cells) if cell), default=0)
    rows = [(line, cells[:width]) for line, cells in rows]
    if grid.rows and grid.rows[0][1] == ["", "0"]:
        raise NoTable("a single column beside pandas' index")
    if rows and list(map(decimals.as_index, rows[0][1])) == ["", "0", "1"]:
        rows = [(line, cells[1:]) for line, cells in rows[1:]]  # pandas: header and index
    elif width == 2 and rows[0][1] == ["0", "1"]:
        if labels.is_product or not any(cell.isdigit() for cell in rows[-1][1]):
            rows = rows[1:]  # pandas without its index
        else:
            notes.append("a first row 0,1 was read as an arc, not as a header")
    elif width != 2:
        return _bare_matrix(grid, rows, labels, transpose, notes)
    elif all(looks_numeric(cells[1]) for _, cells in rows):
        notes.append("two bare columns were read as arcs; weights need the header vertex,weight")
    arcs = [(cells[0], cells[1]) for _, cells in rows]
    return _fitting([Table(grid.file, grid.path, arcs=arcs)], labels)


def _columns(cells: list[str]) -> dict[str, int] | None:
    """Which column holds what, if this row is the header of a list."""
    words = [re.sub(r"[^a-z+]", "", cell.lower()) for cell in cells]
    roles = [(_ROLES[word], i) for i, word in enumerate(words) if word in _ROLES]
    columns = dict(roles)
    if len(columns) < len(roles) or "vertex" not in columns:
        return None
    return columns if columns.keys() & {"parent", "weight"} else None


def _fitting(tables: list[Table], labels: Labels) -> list[Table]:
    """Refuse tables that are about another graph: at most half their labels could be vertices."""
    if not tables:
        raise NoTable("a header with no rows under it")
    found = {label for table in tables for label in table.labels()}
    strange = sorted(label for label in found if not labels.plausible(label))
    if strange and 2 * len(strange) >= len(found):
        raise NoTable(f"its labels, such as {quote(strange[0])}, are not those of this graph")
    return tables


class _Numbers:
    """Reads the numbers of one grid, which all use one decimal mark."""

    def __init__(self, grid: Grid, cells: list[str]) -> None:
        self.file = grid.file
        cells = [cell for cell in cells if looks_numeric(cell)]
        commas = any("," in cell for cell in cells)
        self.mark = decimals.decimal_mark(cells) or (None if commas else grid.decimal_mark)

    def read(self, cell: str, line: int, what: str) -> tuple[Fraction | None, int]:
        if decimals.is_blank(cell):
            return None, 0
        try:
            return decimals.parse(cell.removeprefix("'"), self.mark)
        except ValueError as error:
            place = f"{quote(self.file)}, line {line}"
            raise InputError(f'{place}: {what}, "{quote(cell[:40])}", {error}') from None


def _listed(grid: Grid, rows: list[Row], columns: dict[str, int], labels: Labels) -> list[Table]:
    """Rows of vertex, parent and weight. A repeated header starts the next strategy."""
    numeric = [columns[role] for role in ("weight", "multiplier") if role in columns]
    numbers = _Numbers(grid, [cells[i] for _, cells in rows for i in numeric])
    tables: dict[tuple[int, str, str], Table] = {}
    multipliers: dict[tuple[int, str, str], Fraction] = {}
    block, root, name = 1, "", ""
    for line, cells in rows:
        if _columns(cells) == columns:
            block += 1
            continue
        row = {role: cells[i] for role, i in columns.items()}
        vertex, place = row["vertex"], f"{quote(grid.file)}, line {line}"
        if sum(map(bool, cells)) == 1 and not labels.plausible(vertex):
            continue  # a caption or a footnote
        if not vertex:
            raise InputError(f"{place}: the row names no vertex")
        if vertex.lower().rstrip(":") in ("total", "sum") and not labels.plausible(vertex):
            continue
        root, name = row.get("root") or root, row.get("strategy") or name  # merged cells
        name = unicodedata.normalize("NFKC", name)  # full-width digits
        key = (block, root, name)
        if key not in tables:
            title = (f"strategy {name}" if name else "") + (f" of {quote(root)}" if root else "")
            tables[key] = Table(grid.file, grid.path, title.strip() or None, root=root or None)
            tables[key].weights = [] if "weight" in row else None
            tables[key].arcs = [] if "parent" in row else None
        table = tables[key]
        if table.arcs is not None and (
            labels.plausible(row["parent"]) or not decimals.is_blank(row["parent"])
        ):
            table.arcs.append((row["parent"], vertex))
        if table.weights is not None:
            weight, places = numbers.read(row["weight"], line, f"the weight of {quote(vertex)}")
            table.weights.append((vertex, weight))
            table.places = max(table.places, places)
        multiplier, _ = numbers.read(row.get("multiplier", ""), line, "the multiplier")
        if multiplier is not None:
            if multipliers.setdefault(key, multiplier) != multiplier:
                raise InputError(f"{place}: the multiplier differs from that of earlier rows")
            table.multiplier = multiplier
    return list(tables.values())


def _headings(cells: list[str], labels: Labels) -> list[str]:
    """The column headings of a matrix: the coordinates that follow the corner."""
    headings = map(decimals.as_index, cells[1:])
    return list(takewhile(lambda h: labels.on_axis(h, 0) or labels.on_axis(h, 1), headings))


def _is_matrix_header(cells: list[str], following: list[Row], labels: Labels) -> bool:
    if len(labels.axes) != 2 or not following:
        return False
    headings, first = _headings(cells, labels), following[0][1]
    if len(headings) < 2 or len(set(headings)) < len(headings):
        return False
    if not _headings(["", first[0]], labels):
        return False
    if any(labels.plausible(cell) and cell.startswith("(") for cell in first):
        return False  # a list of arcs under pandas' header
    if all(heading.isdigit() for heading in headings):
        start, sizes = int(headings[0][:9]), [len(axis) for axis in labels.axes]
        counted = [str(start + i) for i in range(len(headings))]
        return headings == counted and len(headings) in sizes and not looks_numeric(cells[0])
    return True


def _labels_first(rows: list[Row], labels: Labels, notes: list[str]) -> list[Row] | None:
    """A matrix whose row labels stand last, or after an index, with them moved to the front."""
    if len(labels.axes) != 2:
        return None

    def is_axis(cells: list[str]) -> bool:
        found = sorted(",".join(coordinates(cell)) for cell in cells)
        counted = [[str(start + i) for i in range(len(cells))] for start in (0, 1)]
        fitting = [axis for axis in labels.axes if len(axis) == len(cells)]
        return bool(fitting) and found in map(sorted, [*fitting, *counted])

    header = rows[0][1]
    for at, weights in ((len(header) - 1, slice(0, -1)), (1, slice(2, None))):
        if is_axis(header[weights]) and not _headings(["", header[at]], labels):
            column = [cells[at] for _, cells in rows[1:]]
            if any(is_axis(column[: len(axis)]) for axis in labels.axes):
                notes.append(f"a matrix's row labels were taken from its column {at + 1}")
                return [(line, [cells[at], *cells[weights]]) for line, cells in rows]
    return None


def _stacked(rows: list[Row], headings: list[str]) -> list[Row]:
    """Put matrices that stand side by side, each with its row labels, one under another."""
    header, n = list(map(decimals.as_index, rows[0][1])), len(headings)
    corners = [i for i in range(n + 1, len(header)) if header[i + 1 : i + 1 + n] == headings]
    if not corners:
        return rows
    pieces = ((line, cells[i : i + 1 + n]) for i in [0, *corners] for line, cells in rows)
    return [(line, cells) for line, cells in pieces if any(cells)]


def _matrices(
    grid: Grid, rows: list[Row], labels: Labels, transpose: bool, notes: list[str]
) -> list[Table]:
    """Weight matrices, one under another or side by side if there are several."""
    notes.append(f"matrix {'columns' if transpose else 'rows'} are the first coordinate")
    headings = _headings(rows[0][1], labels)
    rows = _stacked(rows, headings)
    beyond = [cell for cell in rows[0][1][len(headings) + 1 :] if cell]
    if beyond:
        notes.append(f"matrix columns from {quote(beyond[0])} on were not read")
    numbers = _Numbers(grid, [cell for _, cells in rows for cell in cells[1:]])
    tables: list[Table] = []
    for line, (first, *cells) in rows:
        first = decimals.as_index(first)
        is_row = labels.on_axis(first, int(transpose))
        if not tables or (not is_row and _headings(["", *cells], labels) == headings):
            tables.append(Table(grid.file, grid.path, first or None, weights=[]))
            continue
        if not is_row and (first.lower().rstrip(":") in ("total", "sum") or not any(cells)):
            continue
        if any(cells[len(headings) :]) and not beyond:
            raise InputError(f"{quote(grid.file)}, line {line}: more cells than column headings")
        table = tables[-1]
        for heading, cell in zip(headings, cells, strict=False):
            label = f"{heading},{first}" if transpose else f"{first},{heading}"
            table.headings.append(label)
            weight, places = numbers.read(cell, line, f"the weight of {quote(label)}")
            table.places = max(table.places, places)
            if weight and table.weights is not None:
                table.weights.append((label, weight))
    return tables


def _bare_matrix(
    grid: Grid, rows: list[Row], labels: Labels, transpose: bool, notes: list[str]
) -> list[Table]:
    """A matrix with no row labels is read by position, if it has the shape of the product."""
    if rows and len(labels.axes) == 2:
        down, across = labels.axes[::-1] if transpose else labels.axes
        counted = [[str(start + i) for i in range(len(across))] for start in (0, 1)]
        if len(rows) == len(down) + 1 and rows[0][1] in [*counted, across]:
            rows = rows[1:]
        if (len(rows), len(rows[0][1])) == (len(down), len(across)) and all(
            looks_numeric(cell) or decimals.is_blank(cell) for _, cells in rows for cell in cells
        ):
            if any(label.isdigit() for label in down + across):
                raise NoTable("a matrix without labels; add its row and column labels")
            notes.append("a matrix without row labels follows the order of the graph's labels")
            labelled = [(i, [v, *cells]) for v, (i, cells) in zip(down, rows, strict=True)]
            return _matrices(grid, [(0, ["", *across]), *labelled], labels, transpose, notes)
    raise NoTable(
        "neither a weight matrix of this graph, nor a list of arcs, "
        "nor a table with a header such as vertex,parent,weight"
    )
