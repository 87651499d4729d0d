"""Recognise the layout of a grid, or say why it was not read."""

from __future__ import annotations

from ..grids import Grid, counts_up, is_value
from ..headings import heading
from ..source import NoTable, Source, Unclear
from ..written import Written
from .bare import NAME_COLUMNS, read_by_position, read_two_columns
from .columns import Column, header_height, read_header
from .headed import read_headed
from .lists import index_of
from .matrices import read_matrices


def read_grid(grid: Grid, source: Source) -> list[Written]:
    """The strategies in a grid. Raises NoTable, or Unclear if it may hold some all the same."""
    height = header_height(grid, source)
    if not height and counts_up(grid.lines[0].cells) and len(grid.columns) > 2:
        height = 1  # pandas numbers the columns
    columns = read_header(grid, height, source)
    told = any(column.given and column.role == "vertex" for column in columns)
    if not told:
        found = read_matrices(grid, source) if source.labels.is_product else []
        if found := found or read_two_columns(grid, source):
            return found
        _pass_over_cases(grid)
    if height == len(grid.lines):
        roles = {column.role for column in columns}
        raise NoTable("a header with no rows under it" if "vertex" in roles else "it is no table")
    if not told and _read_multipliers(grid, columns, source):
        return []
    found = read_headed(grid, height, columns, source) if height or told else []
    if found := found or read_by_position(grid, source):
        return found
    reason = "neither a weight matrix of this graph, nor a list of arcs, nor a list of weights"
    raise (
        Unclear(f"{reason}; {NAME_COLUMNS}") if _could_matter(columns, source) else NoTable(reason)
    )


def _pass_over_cases(grid: Grid) -> None:
    """`export` gives the corner u to the tables of cases and of refutations."""
    corner, *header = grid.lines[0].cells
    if corner == "u":
        margins = [*header, *(line.cells[0] for line in grid.lines)]
        if any(cell.startswith("S_") for cell in margins):
            raise Unclear("it seems to be one case of a proof by cases, which `verify` checks")
        if not {"h", "g"}.isdisjoint(margins):
            raise NoTable("it is part of the proof of a lower bound")


def _read_multipliers(grid: Grid, columns: list[Column], source: Source) -> bool:
    """Read a table that gives nothing but each strategy's multiplier."""
    if len(grid.lines) == 2 and heading(grid.lines[1].cells[0]).role == "multiplier":
        grid = grid.flip()
        columns = read_header(grid, 1, source)
    roles = [column.role for column in columns]
    if "multiplier" not in roles or not set(roles) <= {"multiplier", "strategy", "index", "ignore"}:
        return False
    if any(column.index for column in columns) or len(columns) < 2:
        return False
    names = columns[roles.index("strategy") if "strategy" in roles else 0]
    for name, cell in zip(names.cells, columns[roles.index("multiplier")].cells, strict=True):
        source.state_multiplier(index_of(name), cell, grid.lines[0].number)
    return True


def _could_matter(columns: list[Column], source: Source) -> bool:
    """Whether a table has the words of a strategy, a column of vertices, or mostly numbers."""
    roles = {column.role for column in columns}
    cells = [cell for column in columns for cell in column.cells if cell]
    values = sum(is_value(cell, source) for cell in cells)
    if "result" in roles or roles <= {"vertex", "ignore"} or values < 2:
        return False
    if roles & {"vertex", "weight", "parent", "multiplier"} or 4 * values >= 3 * len(cells):
        return True
    return any(len(set(filter(source.labels.fits, column.cells))) > 1 for column in columns)
