"""What each column of a list holds, by its heading, by the user's word and by its cells."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from ....errors import quoted
from ... import decimals
from ..grids import Grid, Line, is_value, not_understood
from ..headings import Heading, heading, heads_a_list
from ..source import ROLES, ROOT_MARKS, Source

_ARCS = ("parent", "source")
_HEADER_LINES = 3
_COORDINATES = (("row", "col"), ("row", "column"), ("i", "j"), ("x", "y"), ("g", "h"), ("a", "b"))


@dataclass
class Column:
    at: int  # in its grid
    text: str
    role: str | None
    index: str | None  # of the strategy that it is about
    cells: list[str]
    given: bool = False  # by the user
    doubt: str | None = None

    def holds_vertices(self, source: Source) -> bool:
        cells = [cell for cell in self.cells if cell and heading(cell).role != "sum"]
        vertices = sum(map(source.labels.plausible, cells))
        return vertices > 0 and 2 * vertices >= len(cells)


def header_height(grid: Grid, source: Source) -> int:
    """How many lines the header takes: 0 if the grid starts with its data."""
    first = grid.lines[0].cells
    numbers = [cell for cell in first if decimals.looks_numeric(cell)]
    if (
        is_value(first[0], source)
        and heading(first[0]).role != "vertex"
        and not heads_a_list(first)
    ):
        return int(not numbers and any(map(decimals.looks_numeric, grid.lines[-1].cells)))
    if heading(first[0]).index and numbers:  # T1, 4, 2, 1
        return 0
    height = 1
    for above, line in zip(grid.lines, grid.lines[1:_HEADER_LINES], strict=False):
        corner = heading(line.cells[0])
        if is_value(line.cells[0], source) or line.cells[0].casefold() in ROOT_MARKS:
            break
        worded = not any(is_value(cell, source) for cell in line.cells)
        worded &= any(heading(cell).role for cell in line.cells if not decimals.is_blank(cell))
        spanned = "" in above.cells[1:] and corner.role in ("index", "vertex", "weight")
        spanned &= not any(is_value(cell, source) for cell in above.cells)
        if not ((worded and not corner.index) or spanned or corner.role == "strategy"):
            break
        height += 1
    return height


def read_header(grid: Grid, height: int, source: Source) -> list[Column]:
    """The columns as their headings describe them. An upper heading spans the blanks after it."""
    columns, spanning = [], [""] * height
    for at, number in enumerate(grid.columns):
        stack = [line.cells[at] for line in grid.lines[:height]]
        spanning = [cell or before for cell, before in zip(stack, spanning, strict=True)]
        lowest = max((i for i, cell in enumerate(stack) if cell), default=0)
        text = stack[lowest] if stack else ""
        role, index = heading(text).role, heading(text).index
        shown = text
        for upper in spanning[:lowest] if text else ():
            outer = heading(upper)
            if role in ("weight", "parent", "vertex") and not index and outer.role == "weight":
                index, shown = outer.index, upper if outer.index else text
            elif index and outer in (Heading("parent"), Heading("multiplier")):
                role = outer.role
        cells = [line.cells[at] for line in grid.lines[height:]]
        given = source.hints.role(grid.across, text, number)
        if given == "weight" and role != "weight":
            index = text or str(number)
        name = shown if (given or role) == "weight" else text
        columns.append(Column(at, name, given or role, index, cells, given is not None))
    texts = [column.text.casefold() for column in columns]
    for at in range(len(texts)) if len(source.labels.axes) == 2 else ():
        if tuple(texts[at : at + 2]) in _COORDINATES:
            for column in columns[at : at + 2]:
                column.role = column.role if column.given else "vertex"
    return columns


def vertex_columns(columns: list[Column], source: Source) -> list[Column]:
    """The columns of vertices. With no heading that says so, they are the first that fits."""
    if named := [column for column in columns if column.role == "vertex"]:
        return named
    unnamed = [c for c in columns[:3] if c.role in (None, "index") or c.text == "u"]
    unnamed = [c for c in unnamed if not (c.at and source.labels.fits(c.text))]
    corner = columns[0]  # it may name the whole table
    if corner.role == "weight" and not corner.given and len(columns) > 2:
        unnamed += [corner] * (
            not corner.index or not any(map(decimals.looks_numeric, corner.cells))
        )
    fitting = [c for c in unnamed if (not c.index or not c.at) and c.holds_vertices(source)]
    return [column for column in fitting if column.role is None][:1] or fitting[:1]


def settle(columns: list[Column], grid: Grid, body: list[Line], source: Source) -> list[Column]:
    """The columns that matter, each with a role. Raises InputError for one that has none."""
    for column in columns:
        column.cells = [line.cells[column.at] for line in body]
        if column.role in (None, "index") and _holds_names(column):
            column.role = "strategy"
    names = next((column.cells for column in columns if column.role == "strategy"), None)
    weights = [column for column in columns if column.role == "weight"]
    several = len(weights) > 1 or any(column.index for column in weights)
    is_wide = several or not (weights or names or any(c.role in _ARCS for c in columns))
    kept: list[Column] = []
    seen = set()
    for column in columns:
        line = grid.line_of(grid.lines[0], column.at)
        message = not_understood(grid.across, column.text, grid.columns[column.at], _either(ROLES))
        if column.role == "ignore" or (column.role == "sum" and not is_wide):
            source.notes.append(f"{grid.across} {quoted(column.text)} was not read")
            if not column.given and _could_be_multipliers(column, names):
                source.doubt(line, message)
            continue
        if column.role in (None, "index") and _cannot_matter(column, bool(names), source):
            continue
        if column.role in (None, "index") and is_wide and _holds_weights(column):
            column.role, column.doubt = "weight", None if column.index else message
        elif column.role == "index" and _restarts(column.cells):
            column.role = "counter"
        elif column.role == "source":
            column.role, column.doubt = "parent", message
        elif column.role == "weight" and several and not (column.index or column.given):
            column.doubt = message
        twice = (column.role, column.index) in seen and not _repeatable(column, is_wide)
        if column.role in (None, "index", "result") or twice:
            raise source.error(line, message)
        seen.add((column.role, column.index))
        kept.append(column)
    return kept


def _holds_names(column: Column) -> bool:
    names = [heading(cell) for cell in column.cells if cell]
    return bool(names) and all(name.role == "weight" and name.index for name in names)


def _could_be_multipliers(column: Column, names: list[str] | None) -> bool:
    """Whether it has numbers, and no more than one for each strategy."""
    rows = zip(names or [""] * len(column.cells), column.cells, strict=True)
    stated = {(name, cell) for name, cell in rows if any(map(str.isdigit, cell))}
    return bool(stated) and (column.role == "sum" or len(stated) == len(dict(stated)))


def _either(roles: tuple[str, ...]) -> str:
    return f"{', '.join(roles[:-1])} or {roles[-1]}"


def _repeatable(column: Column, is_wide: bool) -> bool:
    if column.role == "weight":
        return column.given or (is_wide and not column.index)
    return column.role in ("vertex", "sum")


def _cannot_matter(column: Column, has_names: bool, source: Source) -> bool:
    """A blank column, one word all the way down, or pandas' index."""
    distinct = set(column.cells)
    if len(distinct) == 1 and not is_value(column.cells[0], source):
        return not column.index and (len(column.cells) > 1 or not column.cells[0])
    numbered = column.role == "index" and not column.index and not column.at
    numbered &= all(cell.isdigit() for cell in distinct)
    return numbered and (len(distinct) == len(column.cells) or has_names)


def _holds_weights(column: Column) -> bool:
    weights = (c for c in column.cells if not decimals.is_blank(c) and c not in ROOT_MARKS)
    return all(map(decimals.looks_numeric, weights))


def _restarts(cells: list[str]) -> bool:
    """Whether the cells count 0, 1, 2, 0, 1, as the index of joined pandas tables does."""
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in cells):
        return False
    steps = [(int(a), int(b)) for a, b in pairwise(cells)]
    return all(b in (a + 1, int(cells[0])) and a != b for a, b in steps)
