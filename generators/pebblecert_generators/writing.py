"""How the format spells a number and a certificate's header. Every writer comes here for them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

_VERSION_2 = {"t_pebbling", "two_pebbling", "t", "occupied", "refutation", "packed"}


def number(value: int | Fraction) -> int | str:
    """An exact number as the format writes it."""
    if not hasattr(value, "denominator"):
        raise TypeError(
            f"{value} is a {type(value).__name__}, but weights, multipliers and bounds must be"
            " exact: use int or fractions.Fraction"
        )
    if value.denominator == 1 and abs(value.numerator) <= 2**53:
        return int(value.numerator)
    return str(value)


def header(
    graph: Mapping[str, Any], claim: Mapping[str, Any], proofs: Iterable[Iterable[str]]
) -> dict[str, Any]:
    """All that comes before "proofs", with the lowest version that has the keys in use.

    Among the keys of a proof, "packed" stands for that spelling.
    """
    version = 1 if _VERSION_2.isdisjoint(set(claim).union(*proofs)) else 2
    return {"format": "pebblecert", "version": version, "graph": graph, "claim": claim}
