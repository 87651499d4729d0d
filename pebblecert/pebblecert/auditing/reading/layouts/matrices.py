"""The weights on a product of two graphs, as a matrix for each strategy."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import filterfalse, takewhile

from ... import decimals
from ..grids import Grid, Line, counts_up, is_value, not_understood
from ..headings import heading, heads_a_list
from ..labels import Labels, coordinates
from ..source import ROOT_MARKS, Source, Unclear
from ..written import Written


def read_matrices(grid: Grid, source: Source) -> list[Written]:
    """The matrices in a grid, or none if it is something else."""
    titles: list[tuple[int, str]] = []
    for at, line in enumerate(grid.lines):
        if heads_a_list(line.cells):
            break
        if any(is_value(cell, source) for cell in line.cells) or all(map(_is_weight, line.cells)):
            first = line._replace(above=(*titles, *line.above))
            grid = replace(grid, lines=[first, *grid.lines[at + 1 :]])
            return _labelled(grid, source) or _bare(grid, source)
        if any(heading(cell).role == "vertex" for cell in line.cells):
            break
        titles += [*line.above, (line.number, " ".join(filter(None, line.cells)))]
    return []


def _labelled(grid: Grid, source: Source) -> list[Written]:
    grid = _labels_first(grid, source)
    if not _is_matrix(grid, source.labels):
        return []
    header = list(map(decimals.as_index, grid.lines[0].cells))
    headings = _headings(header, source.labels)
    corners = [i for i in range(len(header)) if header[i + 1 : i + 1 + len(headings)] == headings]
    return [_matrix(part, headings, source) for part in grid.side_by_side(corners)]


def _headings(header: list[str], labels: Labels) -> list[str]:
    """The coordinates that follow the corner."""
    return list(takewhile(labels.on_axis, map(decimals.as_index, header[1:])))


def _is_matrix(grid: Grid, labels: Labels) -> bool:
    if len(grid.lines) < 2:
        return False
    header, first = grid.lines[0].cells, grid.lines[1].cells
    headings = _headings(header, labels)
    if len(set(headings)) < max(2, len(headings)) or decimals.looks_numeric(header[0]):
        return False
    if not labels.on_axis(decimals.as_index(first[0])):
        return False
    margins = map(decimals.as_index, [*header, *(line.cells[0] for line in grid.lines)])
    if any(map(labels.fits, [*margins, *filterfalse(decimals.looks_numeric, first)])):
        return False  # it names whole vertices, not their coordinates
    if all(map(str.isdigit, headings)):
        return len(headings) in map(len, labels.sides) and (
            counts_up(headings) or set(headings) in map(set, labels.sides)
        )
    return True


def _labels_first(grid: Grid, source: Source) -> Grid:
    """A matrix whose row labels stand last, or after an index, with them moved to the front."""
    axes, header = source.labels.sides, grid.lines[0].cells

    def is_axis(cells: list[str]) -> bool:
        found = sorted(",".join(coordinates(cell)) for cell in cells)
        counted = [[str(start + i) for i in range(len(cells))] for start in (0, 1)]
        fitting = [axis for axis in axes if len(axis) == len(cells)]
        return bool(fitting) and found in map(sorted, [*fitting, *counted])

    every = list(range(len(header)))
    for at, weights in ((every[-1], every[:-1]), (1, every[2:])):
        if is_axis([header[i] for i in weights]) and not source.labels.on_axis(header[at]):
            column = [line.cells[at] for line in grid.lines[1:]]
            if any(is_axis(column[: len(axis)]) for axis in axes):
                source.notes.append(f"a matrix's row labels were taken from its column {at + 1}")
                return grid.take([at, *weights])
    return grid


def _matrix(grid: Grid, headings: list[str], source: Source) -> Written:
    header, *body = grid.lines
    corner = header.cells[0]
    written = _start(header, [(header.number, corner)], source.hints.transpose, source)
    if corner and heading(corner).role != "index":
        written.name = corner.replace("_", "")
    for at in range(len(headings) + 1, len(grid.columns)):
        text, number = header.cells[at], grid.columns[at]
        role = source.hints.role("column", text, number) or heading(text).role
        if role not in ("sum", "ignore") and any(line.cells[at] for line in body):
            raise source.error(header.number, not_understood("column", text, number, "ignore"))
    seen = set()
    for line in body:
        first = decimals.as_index(line.cells[0])
        role = source.hints.role("row", first, line.number)
        source.read_titles(line.above)
        if not role and source.labels.on_axis(first):
            if first in seen:  # the next matrix, under the same header
                raise source.error(line.number, "a row label is repeated; repeat the header too")
            seen.add(first)
            rows = [(h, first) if source.hints.transpose else (first, h) for h in headings]
            _fill(written, list(map(",".join, rows)), line, line.cells[1:], source)
        elif (role or heading(first).role) == "multiplier":
            source.set_multiplier(written, "".join(line.cells[1:2]), line.number)
        elif (role or heading(first).role) != "sum" and any(line.cells[1:]):
            roles = "multiplier, sum or ignore"
            raise source.error(line.number, not_understood("row", first, line.number, roles))
    return written


def _start(line: Line, titles: list[tuple[int, str]], turned: bool, source: Source) -> Written:
    source.notes.append(f"matrix {'columns' if turned else 'rows'} are the first coordinate")
    return replace(source.start(line.number, [*line.above, *titles]), is_matrix=True)


def _fill(written: Written, row: list[str], line: Line, cells: list[str], source: Source) -> None:
    line.require_every_cell(source)
    for label, cell in zip(row, cells, strict=False):
        source.set_weight(written, label, cell or "0", line.number)


def _bare(grid: Grid, source: Source) -> list[Written]:
    """Matrices without labels are read by position, if they have the shape of the product."""
    labels, width = source.labels, len(grid.columns)
    sizes = [len(axis) for axis in labels.sides]
    turned = source.hints.transpose if sizes[0] == sizes[1] else width == sizes[0]
    down, across = labels.sides[::-1] if turned else labels.sides
    lines, gaps = grid.lines, range(len(across), width, len(across) + 1)
    if gaps and width == gaps[-1] + 1 + len(across):  # side by side, with blank columns between
        if any(line.cells[gap] for line in lines for gap in gaps):
            return []
        starts = range(0, width, len(across) + 1)
        parts = [_bare(grid.take(list(range(i, i + len(across)))), source) for i in starts]
        return [written for part in parts for written in part] if all(parts) else []
    if not lines:
        return []
    header = list(map(decimals.as_index, lines[0].cells))
    if len(lines) > 1 and len(lines) % len(down) == 1 and (counts_up(header) or header == across):
        lines = [lines[1]._replace(above=lines[0].above + lines[1].above), *lines[2:]]
    numbers = all(_is_weight(cell) for line in lines for cell in line.cells)
    columns = zip(*(line.cells for line in lines), strict=True)
    if any(len(set(cells)) > 1 and all(map(labels.is_name, cells)) for cells in columns):
        return []  # a column such as 0,1 and 0,2 holds vertices, not decimals
    if not numbers or width != len(across) or len(lines) % len(down):
        return []
    source.notes.append("a matrix without row labels follows the order of the graph's labels")
    found = []
    for matrix in _stacked(lines, len(down)):
        written = _start(matrix[0], [], turned, source)
        for a, line in zip(down, matrix, strict=True):
            row = [labels.at((b, a) if turned else (a, b)) for b in across]
            _fill(written, row, line, line.cells, source)
        found.append(written)
    return found


def _is_weight(cell: str) -> bool:
    return decimals.looks_numeric(cell) or decimals.is_blank(cell) or cell in ROOT_MARKS


def _stacked(lines: list[Line], height: int) -> Iterator[list[Line]]:
    for start in range(0, len(lines), height):
        gaps = [bool(line.above) for line in lines[start + 1 : start + height]]
        if any(line.titled for line in lines[start + 1 : start + height]) or any(gaps) > all(gaps):
            raise Unclear(f"matrices without labels need {height} rows each")
        yield lines[start : start + height]
