"""From tables to mended strategies, with everything that was found on the way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from pebblecert_verifier.verdict import quote

from ...errors import InputError
from ...graphs import Graph
from ..findings import Finding
from ..reading import Reading
from ..reading.labels import Labels
from ..reading.runs import Run
from ..reading.written import Written
from .claims import Scope
from .mending import Entry, Mended
from .rooting import common_root, root_and_mend


@dataclass
class Evidence:
    """The runs that bear on the claim, and what is wrong with them."""

    runs: list[list[Mended]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def gather(reading: Reading, scope: Scope, mirror: bool, turn: bool = False) -> Evidence:
    """With `turn`, the matrices are taken with their rows and columns swapped."""
    evidence, labels, graph = Evidence(), reading.labels, scope.graph
    swap = labels.mirror()
    if mirror and swap is None:
        raise InputError("--mirror swaps two coordinates, so the graph must be a square G x G")
    for run in reading.runs:
        named = labels.vertex(run.root) if run.root else None
        root = scope.root if named is None else named
        entries = [_entry(table, labels, root, turn and table.is_matrix) for table in run.tables]
        if mirror and swap:
            entries = [both for entry in entries for both in (entry, _mirrored(entry, swap))]
        expected, trees = _mend_run(graph, run, entries, named, scope.root, swap)
        if scope.root is not None and expected is not None and expected != scope.root:
            message = f"is rooted at {quote(graph.labels[expected])}"
            if expected in scope.concerned:
                message += ", which a symmetry of the graph carries to the root of the claim"
            evidence.findings.append(
                Finding("other-run", run.name, None, graph.labels[expected], message)
            )
        if scope.concerned & {expected, *(tree.root for tree in trees)}:
            evidence.runs.append(trees)
            evidence.findings += run.findings + [f for tree in trees for f in tree.findings]
    return evidence


def _entry(table: Written, labels: Labels, root: int | None, turn: bool) -> Entry:
    findings = []
    turned = labels.transposition() if turn else None

    def vertex(label: str) -> int | None:
        return root if labels.is_root_word(label) else labels.vertex(label)

    def find(kind: str, label: str | None, message: str) -> None:
        findings.append(Finding(kind, table.file, table.name, label, message))

    used = [label for label, weight in table.weights or () if weight]
    for label in dict.fromkeys(used + [label for arc in table.arcs or () for label in arc]):
        if labels.is_root_word(label) and root is None:
            raise InputError(f'{table.place}: the table calls its root "{label}"; pass --root')
        if vertex(label) is None:
            find("unknown-vertex", label, f"{quote(label)} is no vertex of the graph")
    weights: dict[int, Fraction | None] = {}
    for label, weight in table.weights or ():
        v = vertex(label)
        if v is not None and weights.setdefault(turned[v] if turned else v, weight) != weight:
            name = labels.names[v]
            find("stray-weight", name, f"{quote(name)} has two weights; the first was kept")
    ends = dict.fromkeys((vertex(a), vertex(b)) for a, b in table.arcs or ())
    arcs = [(u, v) for u, v in ends if u is not None and v is not None]
    arcs = [(u, v) for u, v in arcs if u != v or weights.get(v)]  # the root may be its own parent
    if table.factor < 0:
        find("stray-weight", None, "has a negative multiplier")
    return Entry(
        table.file,
        table.edge_file or table.file,
        table.name,
        None if table.weights is None else weights,
        None if table.arcs is None or (weights and not table.arcs) else arcs,
        max(table.factor, Fraction(0)),
        table.places,
        table.directed,
        findings,
    )


def _mirrored(entry: Entry, swap: Sequence[int]) -> Entry:
    return replace(
        entry,
        name=f"mirror image of {entry.name}" if entry.name else "mirror image",
        weights=entry.weights and {swap[v]: weight for v, weight in entry.weights.items()},
        arcs=entry.arcs and [(swap[u], swap[v]) for u, v in entry.arcs],
        findings=(),
    )


def _mend_run(
    graph: Graph,
    run: Run,
    entries: list[Entry],
    named: int | None,
    claimed: int | None,
    swap: Sequence[int] | None,
) -> tuple[int | None, list[Mended]]:
    """The root that a run is meant for, if it has one, and its strategies."""
    expected = claimed if named is None else named
    if expected is None and any(entry.arcs is None for entry in entries):
        expected = common_root(graph, entries, run.name)
    favoured = [] if expected is None else [expected, swap[expected] if swap else expected]
    favoured = list(dict.fromkeys(favoured))
    mended = [root_and_mend(graph, entry, favoured, named is not None) for entry in entries]
    roots = {tree.root for tree in mended if tree.parent}
    if named is None and len(roots) == 1:
        expected = roots.pop()
    for tree in mended:
        entry, faults = tree.entry, list(tree.faults)
        if tree.parent and expected is not None and expected != tree.root:
            instead = f"is the root of this tree, not {quote(graph.labels[expected])}"
            faults.insert(0, ("wrong-root", tree.root, instead))
        tree.findings += entry.findings
        for kind, v, text in faults:
            file, label = entry.edge_file if kind == "stray-arc" else entry.file, graph.labels[v]
            tree.findings.append(Finding(kind, file, entry.name, label, f"{quote(label)} {text}"))
    return expected, mended
