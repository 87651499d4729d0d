"""Lines that each hold one edge as a whole: `[0, 1]`, `1-2`, or `(2,1) 1` from a sparse matrix."""

from __future__ import annotations

import re

from ....tables import Quoted, Row, is_number
from ....tables.delimited import is_remark
from .sections import Section

LINK = r"<-+>|<=>|-+>|--+|[-\u2013\u2014\u2192\u2194\u27f7\uf3d4\uf3d5]|\\\[(?:Und|D)irectedEdge\]"
ARROWS = ("->", "-->", "\u2192", "\uf3d5", r"\[DirectedEdge]", "DirectedEdge")
NAME = r"""(?:[\w.]++'*+|'[^'\n]*+'|"[^"\n]*+")"""
_ITEM = re.compile(rf"-?{NAME}")
BRACKETED = (  # also a row of a matrix, as Sage prints it
    rf"(?:\w*?[Ee]dge)?[(\[{{]\s*+(?P<items>-?{NAME}(?:(?:\s*+,\s*+|\s++)-?{NAME})*+)\s*+[)\]}}]"
)
_LINE = re.compile(
    rf"(?:{BRACKETED}|(?P<a>{NAME})(?:{LINK}|(?: *+(?:{LINK}|,) *+| )(?={NAME}:))(?P<b>{NAME}))"
    r"(?:[\s,:]++(?P<value>[-+\d][-+\d.e]*+))?+[,;.]?(?:\s++#\s.*)?"
)
_MAX_TITLES = 3


def rows(lines: list[str], section: Section) -> list[Row] | None:
    """The rows, if all lines are of this kind but for titles and counts above each graph."""
    found, titles, valued, edges = [], 0, [], 0
    for number, line in enumerate(lines, section.first_line):
        if is_remark(line):
            found.append(Row(number, [], line.strip()))
        elif match := _LINE.fullmatch(line.strip()):
            cells = _cells(match)
            if match["value"] and (len(cells) != 2 or not is_number(match["value"])):
                return None
            valued += [tuple(cells)] * bool(match["value"])
            absent = match["items"] and float(match["value"] or 1) == 0
            found += [Row(number, [cell]) for cell in cells] if absent else [Row(number, cells)]
            titles, edges = 0, edges + 1
        elif titles < _MAX_TITLES and not (found and found[-1].cells and not titles):
            found.append(Row(number, line.split()))
            titles += 1
        else:
            return None
    # With values, "(0, 1) 0" and "(0, 1) 1" are edges from a vertex called (0, 1).
    if titles or not edges or _are_lists(valued) or len(set(valued)) not in (0, edges):
        return None
    if any(re.search(r"[(\[{].*,|\w-\w", " ".join(row.cells)) for row in found if _is_title(row)):
        return None
    if valued:
        section.note("took each pair as an edge unless 0 stands after it")
    section.directed = any(arrow in line for line in lines[:2000] for arrow in ARROWS)
    return found


def _are_lists(valued: list[tuple[str, ...]]) -> bool:
    """As in "Vertex 1: 2"."""
    return len(valued) > 1 and len({pair[0] for pair in valued}) == 1 and valued[0][0].isalpha()


def _is_title(row: Row) -> bool:
    return bool(row.cells) and not isinstance(row.cells[0], Quoted)


def _cells(match: re.Match[str]) -> list[str]:
    """Quoted, since what stands in brackets is neither a header nor a count."""
    items = _ITEM.findall(match["items"]) if match["items"] else [match["a"], match["b"]]
    if items[2:] == ["None"]:  # Sage's label of an edge
        items.pop()
    return [Quoted(item[1:-1] if item[0] in "'\"" else item) for item in items]
