"""From the lines of a section to rows of cells, in whichever notation they are written."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from itertools import filterfalse, islice

from ....tables import Table, latex, split
from ....tables.delimited import COMMENT_MARKS, is_remark
from ...graph import MAX_EDGES, MAX_VERTICES, check_size
from . import heads, pairs
from .comments import without_comments
from .sections import Section

_ATTRIBUTES = re.compile(r"""[\s,;|]\{(\}|['"][^'"]*+['"]:.*\})$""")  # as networkx ends an edge
_RESPELLINGS = (
    (r"\[,(\d+)\](?=\s|$)", r"V\1"),  # R's headings of columns
    (r"(?m)^ *\[(\d+),\](?=\s)", r"\1"),  # and of rows
    (r"\{'([^'\n]*)' *\}(?=\s|$)", r'"\1"'),  # a name in a table that MATLAB displays
    (r"(?m)^ *EndNodes(?= |$)", "EndNodes_1 EndNodes_2"),
)


def tables(section: Section) -> Iterable[Table]:
    """The separator ":" or "->" says that each row had that mark after its first cell."""
    text, first = section.text, section.first_line
    if text.count("\n") > 2 * MAX_EDGES + MAX_VERTICES:
        check_size(0, text.count("\n"))
    if not unicodedata.is_normalized("NFC", text):
        text = unicodedata.normalize("NFC", text)
        section.note("joined accents to their letters (Unicode form NFC)")
    if latex.fits(text[:20_000]):
        return latex.split("\n" * (first - 1) + text)
    if re.search(r"\[,1\]|\[1,\]|EndNodes\s", text[:20_000]):
        for pattern, replacement in _RESPELLINGS:
            text = re.sub(pattern, replacement, text)
    lines = [_without_attributes(line.rstrip(), section) for line in text.split("\n")]
    return [without_comments(_table(lines, section), section)]


def _table(lines: list[str], section: Section) -> Table:
    if rows := pairs.rows(lines, section):
        return Table(rows, " ")
    data = [line.strip() for line in islice(filterfalse(is_remark, lines), 2000)]
    data = [line for line in data if not line.startswith(COMMENT_MARKS)] or data
    for mark, notation in ((":", heads.COLON), ("->", heads.ARROW)):
        if heads.fits(notation, data):
            return Table(heads.rows(notation, lines, section), mark)
    return split("\n".join(lines), None, section.first_line)


def _without_attributes(line: str, section: Section) -> str:
    if not (line.endswith("}") and (attributes := _ATTRIBUTES.search(line))):
        return line
    if attributes[1] != "}":
        section.note("ignored the edge attributes in braces")
    return line[: attributes.start()]
