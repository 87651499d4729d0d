"""Matrices and vectors as Python, NumPy, Sage, MATLAB and Mathematica print them."""

from __future__ import annotations

import re

from ...tables import Row, Table
from .labels import Labels

_NUMBERS = re.compile(r"[\[({]([\s,;]*+[-+.\d][-+./\deE\s,;]*+)[\])}]")


def bracketed(text: str, labels: Labels) -> Table | None:
    """A row for each list of numbers in brackets, if all of the text's numbers stand in such."""
    pieces = _NUMBERS.split(text)
    between, lists = pieces[::2], pieces[1::2]
    if not lists or any(
        re.search(r"^[^\w\n]*+\d|[,;|\t&] *\d", piece, re.MULTILINE) for piece in between
    ):
        return None
    if labels.is_product and "[[" not in text and all(map(labels.plausible, lists)):
        return None
    rows, line = [], 1
    for before, numbers in zip(between, [*lists, ""], strict=True):
        for offset, words in enumerate(before.split("\n")):
            words = re.sub(r"(np\.)?(array|[Mm]atrix)?[\[\](){},;]", " ", words).strip()
            if words:
                rows.append(Row(line + offset, [], words))
        line += before.count("\n")
        if re.search(r"[\[({]|\n\s*\n", before):
            rows.append(Row(line, []))
        parts = re.split(r"[;\n]", numbers) if ";" in numbers or _is_block(numbers) else [numbers]
        rows += [Row(line, cells) for part in parts if (cells := re.findall(r"[^\s,]+", part))]
        line += numbers.count("\n")
    return Table(rows, " ")


def _is_block(numbers: str) -> bool:
    """Lines of equal length are rows. Others are one long row that was wrapped."""
    return len({len(line.split()) for line in numbers.strip().split("\n")}) == 1
