"""Numbers as tables print them, read and written exactly."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from pebblecert_verifier.verdict import quote

MAX_DIGITS = 700  # of a numerator or a denominator
_TOO_LONG = 10**MAX_DIGITS
_BLANKS = {
    "",
    "--",
    "---",
    "nan",
    "none",
    "null",
    "na",
    "n/a",
    "<na>",
    *"-\u2212\u2013\u2014.·•∅\u00d7",
}
_POWER = re.compile(r"2\^\(?(-?\d{1,3})\)?", re.ASCII)
_MIXED = re.compile(r"(\d{1,9}) (\d{1,9})/([1-9]\d{0,8})", re.ASCII)
_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?)", re.ASCII)
_GROUPED = r"[+-]?[1-9]\d{{0,2}}({}\d{{3}})+"


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


@lru_cache(maxsize=4096)
def looks_numeric(cell: str) -> bool:
    number = r"[+\u2212-]?(\d++ (?=\d++/)|2\^-?)?[.,]?\d[\d.,/]*+([eE][+-]?\d+)?"
    return bool(re.fullmatch(number, _without_glyphs(cell)))


def _without_glyphs(cell: str) -> str:
    """1½ as 1 1/2."""
    if cell.isascii():
        return cell
    spelt = re.sub("[¼-¾⅐-⅞]", lambda glyph: " " + unicodedata.normalize("NFKC", glyph[0]), cell)
    return spelt.replace("\u2044", "/").strip()


def as_index(cell: str) -> str:
    """A heading that a spreadsheet formatted like the weights under it: 3,00 is 3."""
    found = re.fullmatch(r"(\d{1,9})([.,]0+)?([eE]\+?0+)?", cell)
    return found[1] if found else cell


def decimal_mark(cells: list[str]) -> str | None:
    """The decimal mark that these cells settle on, if they do. 1,250 alone settles nothing."""
    marks = set()
    for cell in cells:
        last = max(cell.rfind("."), cell.rfind(","))
        if last >= 0 and not re.fullmatch(_GROUPED.format(re.escape(cell[last])), cell):
            marks.add(cell[last])
    return marks.pop() if len(marks) == 1 else None


@lru_cache(maxsize=4096)
def parse(cell: str, mark: str | None) -> tuple[Fraction, int]:
    """The value of a cell, and its number of decimal places. Raises ValueError with the cause."""
    if len(cell) > 2 * MAX_DIGITS + 2:
        raise ValueError(f"has more than {MAX_DIGITS} digits")
    text = _without_glyphs(cell).lower().replace("\u2212", "-")
    if power := _POWER.fullmatch(text):
        return Fraction(2) ** int(power[1]), 0
    if mixed := _MIXED.fullmatch(text):
        return int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3])), 0
    if re.fullmatch(_GROUPED.format(r"[\s']") + r"([.,]\d*)?", text):
        text = re.sub(r"[\s']", "", text)
    if mark is None and re.fullmatch(_GROUPED.format("[.,]"), text):
        raise ValueError(
            "could have a decimal mark or a thousands separator; "
            "save it without separators, or with another decimal place"
        )
    if mark is not None:
        separator = "," if mark == "." else "."
        if re.fullmatch(_GROUPED.format(re.escape(separator)) + r"([.,]\d*)?", text):
            text = text.replace(separator, "")
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text) or re.search(r"/0+$", text):
        raise ValueError("is not a number")
    value, places = Fraction(text), re.search(r"\.(\d*)$", text)
    if max(abs(value.numerator), value.denominator) >= _TOO_LONG:
        raise ValueError(f"has more than {MAX_DIGITS} digits")
    return value, len(places[1]) if places else 0


def show(value: Fraction) -> str:
    """A number as a decimal if that is exact and short, and else as a fraction."""
    for places in range(25):
        scaled = value * 10**places
        if scaled.denominator == 1:
            if not places:
                return quote(scaled.numerator)
            digits = quote(abs(scaled.numerator)).rjust(places + 1, "0")
            return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"
    return f"{quote(value.numerator)}/{quote(value.denominator)}"
