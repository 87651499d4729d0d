"""Graph files: which format a text is in, and the reader for each."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import PurePath

from ...errors import InputError, listed, printable, quoted, suggestion
from ...tables import read_text, source_name
from .. import graph6
from ..building import Builder
from ..graph import MAX_EDGES, Graph
from . import dimacs, gml, graphml, node_link, tables

MAX_LINES = 10 * MAX_EDGES

Reader = Callable[[str, Builder], None]

FORMATS: dict[str, Reader] = {
    "graph6": graph6.read,
    "sparse6": graph6.read,
    "edges": tables.read_edges,
    "adjacency": tables.read_adjacency,
    "matrix": tables.read_matrix,
    "gml": gml.read,
    "graphml": graphml.read,
    "dimacs": dimacs.read,
    "json": node_link.read,
}
_SUFFIXES = {
    ".g6": "graph6",
    ".graph6": "graph6",
    ".s6": "sparse6",
    ".sparse6": "sparse6",
    ".edgelist": "edges",
    ".adjlist": "adjacency",
    ".gml": "gml",
    ".graphml": "graphml",
    ".col": "dimacs",
    ".dimacs": "dimacs",
    ".json": "json",
}
_SIGNS = {
    "graph6": r"\A\s*>>(graph|sparse|digraph)6<<",
    "graphml": r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "json": r'\A\s*(\{\s*["}]|\[\s*[\[{(])',
    "gml": r'(?i)(^|")[ \t]*+graph\s*+\[',
    "dimacs": r"(?i)^[ \t]*+p[ \t]+(edges?|col|sp|tw|td|ds|cep|max|min)[ \t]+\d+[ \t]+\d+",
}
_FOREIGN = {  # these would pass for tables, and give another graph
    "Matrix Market": r"(?i)\A\s*%%?MatrixMarket",
    "Pajek": r"(?i)^\*vertices\s",
    "DOT": r'^[ \t]*+(strict )?(di)?graph( +("[^"\n]*"|\w+))?\s*+\{',
    "multiline adjacency list": r"^\S++ \d++\n\S++ \{(\}|'.*\})$",
}
_PASTED = {  # and so would these
    "a Python, Sage or Mathematica expression": (
        r"\A\s*+(\w++ ?= ?)?+(\w++[(\[])?+"
        r"(\{\s*+(\d++|'[^']*+'|\([^()]*+\))\s*+:|\[\s*+\(|\{\{\w++, ?\w++\},|\{\w++ ?<?->)"
    ),
    "a matrix in brackets": r"\A\s*+\[\[?+ *+\d++\.?+( ++\d++\.?+)++\]$",
    "LaTeX": r"^[^&\n#%]*+&[^\n]*[\s\d$]\\\\( *+\\hline)?+ *+$",
}


def read(path: str | os.PathLike[str], format: str | None) -> Graph:
    """The graph in a file, or on standard input for "-"."""
    if format is not None and format not in FORMATS:
        hint = suggestion(format, FORMATS) or f"; there are {listed(FORMATS, len(FORMATS))}"
        raise InputError(f"{quoted(format)} is not a graph format{hint}")
    text, notes = read_text(path)
    file = PurePath(os.fspath(path).removesuffix(".gz"))
    builder = Builder(None if path == "-" else printable(file.stem))
    builder.notes += notes
    try:
        if not text.strip():
            raise InputError("it is empty")
        if text.count("\n") > MAX_LINES:
            raise InputError(f"it has more than {MAX_LINES:,} lines, the limit")
        reader = FORMATS[format] if format else _reader(text, file.suffix.lower())
        reader(text, builder)
        return builder.graph()
    except InputError as error:
        raise InputError(f"{source_name(path)}: {error}") from None


def _reader(text: str, suffix: str) -> Reader:
    """Go by what the text says of itself, then by the file's name, then by the look of it."""
    start, packed = text[:20_000], graph6.fits(text)
    for kind, sign in _PASTED.items():
        if re.search(sign, start, re.MULTILINE) and not start.lstrip().startswith(("<", '{"')):
            raise InputError(
                f"this looks like {kind}, which is not read; give graph6, or one edge or one row "
                "of the matrix on each line, with only spaces or commas between the cells"
            )
    for format, sign in _SIGNS.items():
        if re.search(sign, start, re.MULTILINE) and not packed:
            return FORMATS[format]
    for kind, sign in _FOREIGN.items():
        if re.search(sign, start, re.MULTILINE):
            raise InputError(f"the {kind} format is not read; save the graph as GraphML or GML")
    if suffix in _SUFFIXES:
        return FORMATS[_SUFFIXES[suffix]]
    if packed or re.fullmatch(r"\s*+[:&;?-~][^\s,;|]*+\s*+", text):
        return graph6.read
    if re.match(r"(\s*+c\b.*+)*+(\s*+e \d+ \d+ *+$)++\s*+\Z", text, re.MULTILINE):
        return dimacs.read
    return tables.read_any
