"""Tables that do not say what their columns are."""

from __future__ import annotations

from dataclasses import replace

from pebblecert_verifier.verdict import quote

from ... import decimals
from ..grids import Grid, Line, is_symmetric, is_value
from ..headings import heading, heads_a_list
from ..source import NoTable, Source
from ..written import Written
from .headed import read_lists

NAME_COLUMNS = "say what its columns are, as in --column 1=vertex --column 2=weight"


def read_two_columns(grid: Grid, source: Source) -> list[Written]:
    """Two bare columns, or two under pandas' header: arcs, or else vertices and their weights."""
    labels, header = source.labels, list(map(decimals.as_index, grid.lines[0].cells))
    lines, indexed = grid.lines, header == ["", "0", "1"]
    if header == ["", "0"]:
        raise NoTable("a single column beside pandas' index")
    if indexed:
        lines = [line._replace(cells=line.cells[1:]) for line in lines[1:]]
    elif not _is_pair(header, lines[-1].cells, source):
        return []
    elif header == ["0", "1"] and (labels.is_product or not lines[-1].cells[0].isdigit()):
        lines = lines[1:]  # pandas without its index
    elif header == ["0", "1"]:
        source.notes.append("a first row 0,1 was read as an arc, not as a header")
    pairs = [(line.cells[0], line.cells[1]) for line in lines]
    strange = [label for pair in pairs for label in pair if not labels.plausible(label)]
    edges = [frozenset(pair) for pair in pairs if labels.could_be_edge(*pair)]
    weighted = all(labels.fits(v) and decimals.looks_numeric(weight) for v, weight in pairs)
    doubt = f"two bare columns may be arcs, or vertex,weight; {NAME_COLUMNS}"
    if weighted and not indexed and len(set(edges)) < len(pairs):
        source.doubt(lines[0].number, doubt)
        return _under(["vertex", "weight"], replace(grid, lines=lines), source)
    if pairs and len(strange) >= len(pairs) and not weighted and not _numbers_only(grid, source):
        raise NoTable(f"its labels, such as {quote(strange[0])}, are not those of this graph")
    complete = indexed and len(pairs) >= len(labels.names) - 1  # the index may be the vertices
    if 2 * len(edges) <= len(pairs) or (complete and 4 * len(set(edges)) <= 3 * len(pairs)):
        return []
    if len(set(edges)) == len(pairs) == len(labels.graph.edges) >= len(labels.names):
        raise NoTable("it lists the edges of the graph")
    if weighted and len(edges) < len(pairs) and len(dict(pairs)) == len(pairs):
        source.doubt(lines[0].number, doubt)
    elif weighted and not indexed:
        source.notes.append("two bare columns were read as arcs; weights need vertex,weight above")
    if any(line.above for line in lines[1:]) and len({v for _, v in pairs}) < len(pairs):
        return _under(["parent", "vertex"], Grid(lines, grid.columns[-2:]), source)
    return [replace(source.start(lines[0].number, grid.lines[0].above), arcs=pairs)]


def _is_pair(first: list[str], last: list[str], source: Source) -> bool:
    """Whether the first line is two values. Above weights, v and w are headings in any graph."""
    if len(first) != 2 or not all(is_value(cell, source) for cell in first):
        return False
    return not (heads_a_list(first) and decimals.looks_numeric(last[1]))


def _numbers_only(grid: Grid, source: Source) -> bool:
    """Whether these may be weights beside an index of vertices."""
    return all(source.labels.fits(line.cells[0]) for line in grid.lines[1:]) and all(
        decimals.looks_numeric(cell) for line in grid.lines[1:] for cell in line.cells[1:] if cell
    )


def _under(header: list[str], grid: Grid, source: Source) -> list[Written]:
    """Read a grid as if it had this header."""
    lines = [Line(grid.lines[0].number, header), *grid.lines]
    return list(read_lists(replace(grid, lines=lines), 1, source))


def read_by_position(grid: Grid, source: Source) -> list[Written]:
    """Lines of one weight for each vertex, in the graph's order, perhaps after a name."""
    order = source.labels.in_order()
    for turned in (grid, grid.flip()):
        named = all(heading(line.cells[0]).role in ("weight", "sum") for line in turned.lines)
        weights = [line.cells[named:] for line in turned.lines]
        cells = [cell for row in weights for cell in row if not decimals.is_blank(cell)]
        if len(weights[0]) != len(order) or not all(map(decimals.looks_numeric, cells)):
            continue
        if is_symmetric(weights):
            raise NoTable("a symmetric matrix, such as the graph's own")
        if any(line.short for line in grid.lines):
            continue
        found = []
        for line, row in zip(turned.lines, weights, strict=True):
            at = turned.line_of(line, 0)
            written = source.start(at, [*line.above, *[(at, line.cells[0])] * named])
            for label, cell in zip(order, row, strict=True):
                source.set_weight(written, label, cell, at)
            found.append(written)
        if not source.labels.told:
            source.doubt(
                grid.lines[0].number,
                "weights without labels were taken in the order of the graph's vertices; pass "
                f"--labels from-0 if that is right, or else {NAME_COLUMNS}",
            )
        return found
    return []
