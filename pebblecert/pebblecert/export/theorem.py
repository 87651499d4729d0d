"""LaTeX tables of exact numbers, with the argument that goes with them."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from math import ceil

from ..errors import InputError
from ..view import View
from ..view.cases import CasesView
from ..view.parts import Section
from ..view.selection import Selection
from ..view.table import Table, table
from .tex import document, escape

MAX_CELLS = 200_000
_LINE = 104  # characters across the page
_PAGE = 64  # lines down it
_CELL = 40


def write(view: View, selection: Selection, fragment: bool) -> str:
    body = [rf"\section*{{{escape(view.headline)}}}", r"\begin{flushleft}"]
    body += [rf"\textbf{{{key}:}} {escape(value)}\par" for key, value in view.facts()]
    body += [*map(escape, view.warnings), r"\end{flushleft}"]
    proofs = selection.proofs(view)
    cells = 0
    for i in proofs[:1] if selection.case or selection.strategies else proofs:
        proof = view.proof(i)
        body.append(rf"\subsection*{{{escape(view.proved(i))}}}")
        if "cases" in proof.proof:
            body += map(escape, CasesView(proof).summary())
            body.append("The certificate lists them all.")
        for section in selection.sections(view, i, None):
            cells += sum(len(picture["values"]) for picture in section["pictures"])
            if cells > MAX_CELLS:
                advice = "choose a part with --root or --strategy, or export CSV"
                raise InputError(f"the tables would hold over {MAX_CELLS:,} numbers; {advice}")
            body += _section(section, view.labels)
    return document(body, fragment, ["booktabs"])


def _section(section: Section, labels: list[str]) -> Iterator[str]:
    yield rf"\paragraph{{{escape(section['heading'])}.}}"
    yield from map(escape, section["lines"])
    if any("arcs" in picture for picture in section["pictures"]):
        yield "Each weight is followed by the vertex's parent in that tree."
    if section["left_out"]:
        yield f"Strategies counted in the sum but not listed: {section['left_out']:,}."
    for picture in section["pictures"]:
        if remarks := picture.get("remarks"):
            yield rf"\par\noindent\emph{{{escape(picture['title'])}.}} {escape(' '.join(remarks))}"
    for part in table(section["pictures"], labels, parents=True).split(_LINE, _CELL):
        step = max(1, _PAGE // ceil(max(part.widths()) / _CELL))
        for start in range(0, len(part.body), step):
            foot = part.foot if start + step >= len(part.body) else []
            yield from _tabular(Table(part.head, part.body[start : start + step], foot))


def _tabular(part: Table) -> Iterator[str]:
    """Not a longtable, whose heads only line up with their columns on a second run."""
    yield r"\begin{center}\footnotesize\setlength{\tabcolsep}{4pt}"
    yield rf"\begin{{tabular}}{{l{'r' * (len(part.head) - 1)}}}"
    yield rf"\toprule {_row(part.head)} \midrule"
    yield from map(_row, part.body)
    yield from [r"\midrule"] * bool(part.foot)
    yield from map(_row, part.foot)
    yield r"\bottomrule \end{tabular}\end{center}"


def _row(cells: list[str]) -> str:
    return " & ".join(map(_cell, cells)) + r" \\"


def _cell(text: str) -> str:
    if len(text) <= _CELL:
        return escape(text)
    return r"\shortstack[r]{" + r"\\".join(map(escape, textwrap.wrap(text, _CELL))) + "}"
