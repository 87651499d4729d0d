"""Files -> strategies as they are written down, in runs. Nothing is judged or mended here."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pebblecert_verifier.verdict import quote

from ...errors import InputError
from ...graphs import Graph
from ..decimals import MAX_DIGITS
from .files import find_files, read_grids
from .labels import Labels
from .runs import Run, group
from .tables import NoTable, Table, read_tables


@dataclass
class Reading:
    """What was read, how, and what was not."""

    labels: Labels
    runs: list[Run] = field(default_factory=list)
    numbering: str = ""  # a sentence on how the labels were matched
    notes: list[str] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)


def read(paths: Sequence[Path], graph: Graph, scheme: str | None, transpose: bool) -> Reading:
    labels = Labels(graph.labels)
    reading = Reading(labels)
    tables = _read(paths, labels, transpose, reading)
    _check_denominators(tables)
    reading.numbering = labels.choose((label for t in tables for label in t.labels()), scheme)
    reading.runs = group(tables, labels)
    return reading


def _read(paths: Sequence[Path], labels: Labels, transpose: bool, reading: Reading) -> list[Table]:
    tables: list[Table] = []
    for path, file in find_files(paths, reading.skipped).items():
        found: list[Table] = []
        grids = list(read_grids(path, file, reading.notes))
        if not grids:
            reading.skipped[file] = "it has no tabular"
        for grid in grids:
            try:
                found += read_tables(grid, labels, transpose, reading.notes)
            except NoTable as reason:
                line = f", line {grid.rows[0][0]}" if grid.is_tabular and grid.rows else ""
                reading.skipped[file + line] = str(reason) if grid.rows else "it is empty"
        names = [table.name for table in found]
        distinct = len(set(names)) == len(names)
        for number, table in enumerate(found, 1):
            if len(found) == 1:
                table.name = None
            elif table.name is None or not distinct:
                table.name = f"table {number}"
        tables += found
    if not tables:
        causes = [f"\n  {quote(file)}: {why}" for file, why in list(reading.skipped.items())[:5]]
        where = ", ".join(map(str, paths[:3]))
        raise InputError(f"found no strategy for this graph in {where}{''.join(causes)}")
    return tables


def _check_denominators(tables: Sequence[Table]) -> None:
    """Many coprime denominators would make every sum slow."""
    common = 1
    for table in tables:
        for number in (table.multiplier, *(weight for _, weight in table.weights or () if weight)):
            common = math.lcm(common, number.denominator)
            if common.bit_length() > MAX_DIGITS * math.log2(10):
                limit = f"a common denominator of more than {MAX_DIGITS} digits"
                raise InputError(f"{quote(table.file)}: the numbers need {limit}")
