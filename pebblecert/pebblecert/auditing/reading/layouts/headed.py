"""Lists under a header, whose vertices run down a column or along the header."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pebblecert_verifier.verdict import quote

from ..grids import Grid, Line, is_symmetric
from ..headings import heading, heads_a_list
from ..source import NoTable, Source, Unclear
from ..written import Written
from .columns import Column, read_header, vertex_columns
from .lists import read_list


def read_headed(grid: Grid, height: int, columns: list[Column], source: Source) -> list[Written]:
    """A list with its vertices down a column, or along the header."""
    labels = source.labels
    vertices = vertex_columns(columns, source)
    roles = {column.role for column in columns}
    if columns[0].role == "strategy" and "vertex" not in roles:
        for column in columns[1:]:
            column.text = _vertex_in(column.text, source)
    across = [column.text for column in columns if labels.fits(column.text)]
    if "result" in roles and not roles & {"weight", "parent"} and len(across) < 2:
        raise NoTable("a table of results or settings")
    if heads_a_list([column.text for column in columns]) and len(across) < 3:
        across = []
    vertices = [c for c in vertices if c.given or not (c.at and c.text in across)]
    upright = bool(vertices) and (vertices[0].given or _holds_vertices(vertices, source))
    flipped = len(across) >= 2 and not (vertices and vertices[0].given)
    if upright and flipped:
        upright = _vertices_run_down(grid, columns, vertices[0], across, source)
    if upright:
        return list(read_lists(grid, height, source))
    if vertices and not any(vertices[0].cells) and "weight" in roles:
        raise source.error(grid.lines[height].number, "the row names no vertex")
    if flipped or (across and columns[0].role in ("vertex", "strategy")):
        header = Line(grid.lines[0].number, [c.text for c in columns], grid.lines[0].above)
        return [w for part in _titled(grid, header, height) for w in _flipped(part, source)]
    if vertices and roles & {"weight", "parent"}:
        strange = next(cell for cell in [*vertices[0].cells, ""] if not labels.plausible(cell))
        kind = NoTable if labels.is_product != ("," in strange) else Unclear
        raise kind(f"its labels, such as {quote(strange)}, are not those of this graph")
    return []


def _vertex_in(text: str, source: Source) -> str:
    """In a row for each strategy, the heading w(v1) stands for the vertex v1."""
    found = re.fullmatch(r"[wω]_?\(?(.+?)\)?", text)
    fits = source.labels.fits
    return found[1] if found and fits(found[1]) and not fits(text) else text


def _holds_vertices(columns: list[Column], source: Source) -> bool:
    first, *rest = columns
    if rest and rest[0].at == first.at + 1:  # a column for each coordinate
        return source.labels.is_product
    return first.holds_vertices(source)


def _vertices_run_down(
    grid: Grid, columns: list[Column], first: Column, across: list[str], source: Source
) -> bool:
    """Both the header and a column could be the vertices. The longer is, or the corner says."""
    most = len(source.labels.names) - 1
    down = set(filter(source.labels.fits, first.cells))
    if any(c.role in ("weight", "parent") and c.text not in across for c in columns[1:]):
        return True
    if _name_strategies(across) != _name_strategies(down):  # the graph has vertices such as w1
        return _name_strategies(across)
    if any(c.given and c.role == "strategy" for c in columns):
        return False
    numbered_down, numbered_across = (all(map(str.isdigit, texts)) for texts in (down, across))
    if numbered_down != numbered_across:
        return numbered_across
    symmetric = is_symmetric([column.cells for column in columns if column.text in across])
    if not numbered_down or (down == set(across) and (symmetric or len(down) < most)):
        raise NoTable("it has vertices on both sides, and is no weight matrix of this graph")
    if first.role != "vertex" or not len(across) < most <= len(down):
        source.doubt(
            grid.lines[0].number,
            "both the rows and the columns are numbered; pass --column 1=vertex if the rows are "
            "the vertices, or --column 1=strategy if they are the strategies",
        )
    return len(down) >= most or len(across) < most


def _name_strategies(texts: Iterable[str]) -> bool:
    return all(heading(text).role in ("weight", "sum") for text in texts)


def _titled(grid: Grid, header: Line, height: int) -> Iterator[Grid]:
    """The body cut at its titles, each part under the header."""
    lines = [header]
    for line in grid.lines[height:]:
        if line.titled and len(lines) > 1:
            yield replace(grid, lines=lines)
            lines = [header._replace(above=())]
        lines[0] = lines[0]._replace(above=lines[0].above + line.above * line.titled)
        lines.append(line)
    yield replace(grid, lines=lines)


def _flipped(grid: Grid, source: Source) -> Iterator[Written]:
    """Read a table with a row for each strategy as one with a column for each."""
    for line in grid.lines:
        line.require_every_cell(source)
    header = grid.lines[0].cells
    names = [
        i
        for i, text in enumerate(header)
        if (source.hints.role("column", text, grid.columns[i]) or heading(text).role) == "strategy"
        and not source.labels.fits(text)
    ]
    at = names[0] if names else 0
    if not names and (source.labels.fits(header[0]) or heading(header[0]).role == "multiplier"):
        lines = [line._replace(cells=[str(i), *line.cells]) for i, line in enumerate(grid.lines)]
        grid = Grid(lines, [0, *grid.columns])
    has_index = at > 0 and not header[0]  # pandas'
    others = [i for i in range(has_index, len(grid.columns)) if i != at]
    grid = grid.take([at, *others])
    grid.lines[0].cells[0] = "vertex"
    yield from read_lists(grid.flip(), 1, source)


def read_lists(grid: Grid, height: int, source: Source) -> Iterator[Written]:
    """One list, or several side by side."""
    columns = read_header(grid, height, source)
    vertices = vertex_columns(columns, source)
    apart = [c for c in vertices if c is vertices[0] or columns[c.at - 1].role != "vertex"]
    starts = [column.at - vertices[0].at for column in apart]
    found: list[Written] = []
    for start, part in zip(starts, grid.side_by_side(starts), strict=True):
        own = [replace(c, at=c.at - start) for c in columns[start : start + len(part.columns)]]
        for column in vertex_columns(own, source):
            column.role = "vertex"
        if any(column.role not in ("vertex", "ignore") for column in own):
            found += read_list(part, height, own, source)
    listed = [label for written in found for label in written.listed]
    if len(starts) > 1 and len(set(listed)) == len(listed):
        for written in found:  # one long list, folded to fit the page
            written.index = written.index or found[0].place
    yield from found
