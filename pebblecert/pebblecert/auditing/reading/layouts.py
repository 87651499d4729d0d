"""Recognise the layout of a grid, or say why it was not read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from pebblecert_verifier.verdict import quote

from .. import decimals
from .columns import Column, header_height, read_header, vertex_columns
from .grids import Grid, Line, counts_up, is_value
from .headings import heading, heads_a_list
from .lists import index_of, read_list
from .matrices import bare_matrices, labelled_matrices
from .source import NoTable, Source, Unclear
from .written import Written

_NAME_COLUMNS = "say what its columns are, as in --column 1=vertex --column 2=weight"


def read_grid(grid: Grid, source: Source) -> list[Written]:
    """The strategies in a grid. Raises NoTable, or Unclear if it may hold some all the same."""
    height = header_height(grid, source)
    if not height and counts_up(grid.lines[0].cells) and len(grid.columns) > 2:
        height = 1  # pandas numbers the columns
    columns = read_header(grid, height, source)
    told = any(column.given and column.role == "vertex" for column in columns)
    may_be_matrix = not told and len(source.labels.axes) == 2
    if may_be_matrix and (found := labelled_matrices(grid, source) or bare_matrices(grid, source)):
        return found
    if not told and (found := _two_columns(grid, source)):
        return found
    if height == len(grid.lines):
        roles = {column.role for column in columns}
        raise NoTable("a header with no rows under it" if "vertex" in roles else "it is no table")
    if not told and _multipliers(grid, columns, source):
        return []
    found = _with_header(grid, height, columns, source) if height or told else []
    return found or _by_position(grid, source) or _unread(grid, columns, source)


def _with_header(grid: Grid, height: int, columns: list[Column], source: Source) -> list[Written]:
    """A list with its vertices down a column, or along the header."""
    labels = source.labels
    vertices = vertex_columns(columns, source)
    roles = {column.role for column in columns}
    if "result" in roles and not roles & {"weight", "parent"}:
        raise NoTable("a table of results or settings")
    across = [column.text for column in columns if labels.fits(column.text)]
    if heads_a_list([column.text for column in columns]):
        across = []
    vertices = [c for c in vertices if c.given or not (c.at and c.text in across)]
    upright = bool(vertices) and (vertices[0].given or _holds_vertices(vertices, source))
    flipped = len(across) >= 2 and not (vertices and vertices[0].given)
    if upright and flipped:
        upright = _vertices_run_down(grid, columns, vertices[0], across, source)
    if upright:
        return list(_lists(grid, height, source))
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
    if any(
        column.role in ("weight", "parent") for column in columns[1:] if column.text not in across
    ):
        return True
    if any(c.given and c.role == "strategy" for c in columns):
        return False
    numbered = [all(map(str.isdigit, texts)) for texts in (down, across)]
    if numbered[0] != numbered[1]:
        return numbered[1]
    square = [c.cells for c in columns if c.text in across]
    symmetric = len(square) == len(first.cells) and square == list(
        map(list, zip(*square, strict=True))
    )
    if not numbered[0] or (down == set(across) and (symmetric or len(down) < most)):
        raise NoTable("it has vertices on both sides, and is no weight matrix of this graph")
    complete = len(down) >= most, len(across) >= most
    if first.role != "vertex" or not complete[0]:
        source.doubt(
            grid.lines[0].number,
            "both the rows and the columns are numbered; pass --column 1=vertex if the rows are "
            "the vertices, or --column 1=strategy if they are the strategies",
        )
    return complete[0] or not complete[1]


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
    if short := next((line for line in grid.lines if line.short), None):
        raise source.error(short.number, "a cell is missing; write 0 or - for a blank one")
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
    others = [i for i in range(len(grid.columns)) if i != at and (i or header[0] or not at)]
    grid = grid.take([at, *others])
    grid.lines[0].cells[0] = "vertex"
    yield from _lists(grid.flip(), 1, source)


def _lists(grid: Grid, height: int, source: Source) -> Iterator[Written]:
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


def _multipliers(grid: Grid, columns: list[Column], source: Source) -> bool:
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


def _two_columns(grid: Grid, source: Source) -> list[Written]:
    """Two bare columns, or two under pandas' header: arcs, or else vertices and their weights."""
    labels, header = source.labels, list(map(decimals.as_index, grid.lines[0].cells))
    lines, indexed = grid.lines, header == ["", "0", "1"]
    if header == ["", "0"]:
        raise NoTable("a single column beside pandas' index")
    if indexed:
        lines = [line._replace(cells=line.cells[1:]) for line in lines[1:]]
    elif (
        len(header) != 2
        or not all(map(is_value, header, [source] * 2))
        or (heads_a_list(header) and decimals.looks_numeric(lines[-1].cells[1]))
    ):
        return []
    elif header == ["0", "1"] and (labels.is_product or not lines[-1].cells[0].isdigit()):
        lines = lines[1:]  # pandas without its index
    elif header == ["0", "1"]:
        source.notes.append("a first row 0,1 was read as an arc, not as a header")
    pairs = [(line.cells[0], line.cells[1]) for line in lines]
    strange = [label for pair in pairs for label in pair if not labels.plausible(label)]
    edges = [frozenset(pair) for pair in pairs if labels.could_be_edge(*pair)]
    weighted = all(labels.fits(v) and decimals.looks_numeric(weight) for v, weight in pairs)
    doubt = f"two bare columns may be arcs, or vertex,weight; {_NAME_COLUMNS}"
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
    if any(line.above for line in lines[1:]) and len({v for _, v in pairs}) < len(pairs):
        return _under(["parent", "vertex"], Grid(lines, grid.columns[-2:]), source)
    return [replace(source.start(lines[0].number, grid.lines[0].above), arcs=pairs)]


def _numbers_only(grid: Grid, source: Source) -> bool:
    """Whether these may be weights beside an index of vertices."""
    return all(source.labels.fits(line.cells[0]) for line in grid.lines[1:]) and all(
        decimals.looks_numeric(cell) for line in grid.lines[1:] for cell in line.cells[1:] if cell
    )


def _under(header: list[str], grid: Grid, source: Source) -> list[Written]:
    """Read a grid as if it had this header."""
    lines = [Line(grid.lines[0].number, header), *grid.lines]
    return list(_lists(replace(grid, lines=lines), 1, source))


def _by_position(grid: Grid, source: Source) -> list[Written]:
    """Lines of one weight for each vertex, in the graph's order, perhaps after a name."""
    order = source.labels.in_order()
    for turned in (grid, grid.flip()):
        named = all(heading(line.cells[0]).role in ("weight", "sum") for line in turned.lines)
        weights = [line.cells[named:] for line in turned.lines]
        cells = [cell for row in weights for cell in row if not decimals.is_blank(cell)]
        if len(weights[0]) != len(order) or not all(map(decimals.looks_numeric, cells)):
            continue
        if weights == [list(column) for column in zip(*weights, strict=True)]:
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
                f"--labels from-0 if that is right, or else {_NAME_COLUMNS}",
            )
        return found
    return []


def _unread(grid: Grid, columns: list[Column], source: Source) -> list[Written]:
    roles = {column.role for column in columns}
    cells = [cell for column in columns for cell in column.cells if cell]
    values = sum(is_value(cell, source) for cell in cells)
    reason = "neither a weight matrix of this graph, nor a list of arcs, nor a list of weights"
    if "result" in roles or roles <= {"vertex", "ignore"} or values < 2:
        raise NoTable(reason)
    if roles & {"vertex", "weight", "parent", "multiplier"} or 4 * values >= 3 * len(cells):
        raise Unclear(f"{reason}; {_NAME_COLUMNS}")
    if any(len(set(filter(source.labels.fits, column.cells))) > 1 for column in columns):
        raise Unclear(f"{reason}; {_NAME_COLUMNS}")
    raise NoTable(reason)
