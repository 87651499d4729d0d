"""A strategy as it is written down."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path


@dataclass
class Written:
    """Its labels are not yet matched to the graph."""

    file: str  # as the report names it
    path: Path
    place: str  # for messages: the file and the line
    name: str | None = None  # within a file of several
    index: str | None = None  # "1" for T_1, for w_1 and for strategy 1
    root: str | None = None
    multiplier: Fraction | None = None
    weights: list[tuple[str, Fraction | None]] | None = None  # None for a blank
    places: int = 0  # the most decimal places that a weight is printed with
    arcs: list[tuple[str, str]] | None = None
    directed: bool = True  # whether the arcs are known to point away from the root
    edge_file: str | None = None  # if the arcs come from another file than the weights
    listed: set[str] = field(default_factory=set)  # the vertices that have a cell, blank or not
    is_matrix: bool = False
    is_sum: bool = False  # of the strategies beside it, and no strategy itself
    doubt: str | None = None  # why it may be no strategy
    may_continue: bool = False  # only a gap parts it from the strategy before
    covering: str | None = None  # the place of a table that covers the graph by itself

    @property
    def factor(self) -> Fraction:
        return Fraction(1) if self.multiplier is None else self.multiplier

    def labels(self) -> set[str]:
        return self.listed.union(*self.arcs or ())
