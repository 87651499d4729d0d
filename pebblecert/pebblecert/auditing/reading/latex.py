"""The cells of LaTeX tabulars. Macros are stripped, never expanded."""

from __future__ import annotations

import re
from collections.abc import Iterator

_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{(tabular[*xy]?|longtable|array)\}")
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_ARGUMENT = re.compile(rf"\s*(?:\[[^\]]{{0,40}}\])?\s*{_GROUP}")
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]]{0,20}\])?|\\tabularnewline")
_UNPRINTED = re.compile(
    r"\\(?:hline|toprule|midrule|bottomrule|addlinespace|endhead|endfirsthead)(?:\[[^\]]{0,20}\])?"
    r"|\\(?:cline|cmidrule|hhline|rowcolor|cellcolor|textcolor|color|label|caption|tnote|phantom)"
    rf"(?:\([a-z]*\)|\[[^\]]{{0,20}}\])?{_GROUP}"
)
_SPAN = re.compile(rf"\\multicolumn\s*\{{(\d{{1,3}})\}}\s*{_GROUP}")
_FRACTION = re.compile(r"\\(?:[dts]|nice)?frac\s*(?:\{(\d+)\}|(\d))\s*(?:\{(\d+)\}|(\d))")
# Stripping these would leave another number. A dot or a cross on its own marks a blank.
_OPERATOR = re.compile(r"\\(?=(?:cdot|times|div|pm|over|overline|sqrt|log)[\s{]{0,9}\d)")


def is_latex(text: str) -> bool:
    return bool(_ENVIRONMENT.search(text) or re.search(r"&[^&\n]*\\\\", text))


def tabulars(text: str) -> Iterator[list[tuple[int, list[str]]]]:
    """Each tabular as (line, cells) rows. Rows pasted without their environment count as one."""
    text = re.sub(r"(\\.)|%.*", lambda found: found[1] or "", text)
    if not _ENVIRONMENT.search(text):
        yield _rows(text, 1)
    start, line, counted = None, 1, 0
    for found in _ENVIRONMENT.finditer(text):
        if found[1] == "begin":  # of nested tabulars, the innermost hold the data
            start = found.end()
            for _ in range(2 if found[2] in ("tabular*", "tabularx", "tabulary") else 1):
                argument = _ARGUMENT.match(text, start)
                start = argument.end() if argument else start
        elif start is not None:
            line, counted = line + text.count("\n", counted, start), start
            yield _rows(text[start : found.start()], line)
            start = None
    if start is not None:
        yield _rows(text[start:], line + text.count("\n", counted, start))


def _rows(body: str, line: int) -> list[tuple[int, list[str]]]:
    rows = []
    for row in _ROW_END.split(body):
        cells = []
        for cell in re.split(r"(?<!\\)&", _UNPRINTED.sub("", row)):
            span = _SPAN.search(cell)
            cells += [_plain(_SPAN.sub("", cell))] + [""] * (int(span[1]) - 1 if span else 0)
        rows.append((line + row.partition("&")[0].count("\n"), cells))
        line += row.count("\n")
    return rows


def _plain(cell: str) -> str:
    cell = _FRACTION.sub(lambda f: f" {f[1] or f[2]}/{f[3] or f[4]}", cell)
    cell = _OPERATOR.sub(" ", cell)
    cell = re.sub(r"\\([&%_#$])|\\[a-zA-Z]+|\\.|[${}_~]", lambda found: found[1] or "", cell)
    return " ".join(cell.split())
