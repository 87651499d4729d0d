"""The one error for bad input, and the helpers that word its messages."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from typing import SupportsIndex


class InputError(ValueError):
    """Bad input or usage. The message names the cause and the place, and is fit to show."""


def printable(text: str) -> str:
    """`text` with control and invisible characters escaped, so that a terminal shows it as is."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(value: object, most: int = 60) -> str:
    """A piece of the user's input for a message: in quotes, short and on one line."""
    text = str(value)
    return f'"{printable(text if len(text) <= most else text[: most - 3] + "...")}"'


def listed(values: Iterable[object], most: int = 5) -> str:
    """The first few values, quoted, and how many more there are."""
    values = list(values)
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(map(quoted, values[:most])) + more


def counted(number: int, one: str, many: str = "") -> str:
    """A count with its noun: "1 edge", "2 edges"."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def suggestion(typed: str, known: Iterable[str]) -> str:
    """'; did you mean ...?' with the known words nearest to `typed`, or nothing if none is near."""
    typed = typed.casefold()[:100]
    folded: dict[str, list[str]] = {}
    for word in known:
        folded.setdefault(word.casefold()[:100], []).append(word)
    near = [typed] if typed in folded else difflib.get_close_matches(typed, folded, n=3)
    words = [word for key in near for word in folded[key]][:3]
    return f"; did you mean {' or '.join(map(quoted, words))}?" if words else ""


def one_line(value: object) -> str:
    """The words of another program, made fit to print."""
    text = str(value)
    return printable(" ".join(text[:1000].split())) + ("..." if len(text) > 1000 else "")


def whole(what: str, value: object, least: int, most: int | None = None) -> int:
    """An argument as an int, which may come as one of numpy's."""
    if isinstance(value, SupportsIndex) and not isinstance(value, bool):
        number = int(value)
        if least <= number and (most is None or number <= most):
            return number
    span = f"at least {least}" if most is None else f"from {least} to {most}"
    raise InputError(f"{what} must be a whole number, {span}, not {quoted(value)}")
