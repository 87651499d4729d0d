"""Before the tables are blamed, make sure that the fault is not in how they were read."""

from __future__ import annotations

from ...errors import InputError
from ..reading import Reading
from .claims import Scope
from .evidence import Evidence, gather

_SHOWN = 5


def refuse_if_doubtful(
    reading: Reading, evidence: Evidence, scope: Scope, mirror: bool, confirmed: bool
) -> None:
    """A doubt is harmless only where the tables, as they were read, are a flawless proof."""
    if confirmed and all(finding.kind == "rounding" for finding in evidence.findings):
        return
    doubts = list(dict.fromkeys(reading.doubts))
    labels = reading.labels
    tables = [table for run in reading.runs for table in run.tables]
    rootless = {(f.file, f.table) for f in evidence.findings if f.kind == "wrong-root"}
    doubts += [
        f"{table.place}: this may be the rest of the strategy above; if so, remove the gap, and "
        "if it starts another, pass --row LINE=strategy"
        for table in tables
        if table.may_continue and (table.file, table.name) in rootless
    ]
    matrices = any(table.is_matrix for table in tables)
    turnable = matrices and labels.transposition() and not labels.mirror()
    if turnable and _faulty(evidence) and not _faulty(gather(reading, scope, mirror, turn=True)):
        doubts.append(
            "the matrices are strategies only with their rows and columns swapped; "
            "add --transpose, or leave it out if you gave it"
        )
    if not labels.told and _misfit(evidence, scope):
        doubts.append(
            "many of the trees' arcs are no edges, so the tables may number the vertices in "
            "another way; give their own graph as --graph, or confirm the numbering with --labels"
        )
    if doubts:
        more = [f"and {len(doubts) - _SHOWN:,} more"] * (len(doubts) > _SHOWN)
        raise InputError("\n".join(doubts[:_SHOWN] + more))


def _faulty(evidence: Evidence) -> bool:
    return any(finding.kind not in ("other-run", "rounding") for finding in evidence.findings)


def _misfit(evidence: Evidence, scope: Scope) -> bool:
    arcs = {arc for run in evidence.runs for tree in run for arc in tree.entry.arcs or ()}
    strange = sum(v not in scope.graph.neighbours[u] for u, v in arcs)
    return strange >= max(4, len(arcs) / 4)
