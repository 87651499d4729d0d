"""Does the data prove the claim?"""

from __future__ import annotations

import math
import os
import shlex
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from numbers import Integral
from pathlib import Path

from pebblecert_verifier.verdict import quote

from ..errors import InputError
from ..graphs import load_graph
from ..graphs.loading import GraphLike
from .findings import KINDS, STEPS
from .judging.answer import bounds_by_orbit, gaps, status_and_reason, try_steps
from .judging.claims import Scope
from .judging.doubts import refuse_if_doubtful
from .judging.evidence import gather
from .outcome import Alternative
from .reading import read
from .reading.labels import SCHEMES, Labels
from .reading.source import Hints
from .reporting.result import Audit

PathLike = str | os.PathLike[str]
ALTERNATIVE_SECONDS = 5.0


def audit(
    paths: PathLike | Iterable[PathLike],
    graph: GraphLike,
    root: object = None,
    *,
    claim: int,
    mirror: bool = False,
    labels: str | None = None,
    transpose: bool = False,
    time_limit: float = ALTERNATIVE_SECONDS,
    columns: Mapping[str | int, str] | None = None,
    rows: Mapping[str | int, str] | None = None,
    skip: str | Iterable[str] = (),
) -> Audit:
    """Check whether the tables in these files and folders prove a pebbling number <= `claim`.

    Without `root` the claim is about the whole graph. `time_limit` is for the search that says
    what can be proved instead of an unproven claim; 0 skips it. `columns` and `rows` give the roles
    of those that are not understood, by heading or number, and `skip` names tables to leave out.
    Raises InputError for bad input, and for tables that may have been misread.
    """
    given = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    _validate(given, claim, labels, time_limit)
    claim = int(claim)  # it may be numpy's
    if graph == "-" and "-" in given:
        raise InputError("standard input (-) can be read only once")
    hints = Hints(columns or {}, rows or {}, [skip] if isinstance(skip, str) else skip, transpose)
    loaded = load_graph(graph)
    scope = Scope(loaded, None if root is None else loaded.vertex(root))
    reading = read([Path(path) for path in given], Labels(loaded, labels), hints)
    evidence = gather(reading, scope, mirror)
    steps, proofs, best = try_steps(scope, evidence)
    enough = next((proof for proof in proofs if proof.upper <= claim), None)
    refuse_if_doubtful(reading, evidence, scope, mirror, enough is not None and not enough.repairs)
    kept = min(proofs, key=lambda proof: proof.upper, default=None)  # the mildest of the best
    unsolvable = scope.unsolvable()
    refuted = unsolvable.lower > claim
    data, verdict = None, None
    if kept or refuted:
        used = {"claim": str(claim), "mirror": mirror, "repairs": kept.repairs if kept else ()}
        versions = {"pebblecert": version("pebblecert")}
        data, verdict = scope.certify(
            kept.coverings if kept else [],
            unsolvable if refuted else None,
            {"generator": "audit", "options": used, "versions": versions},
        )
    findings = [*evidence.findings, *gaps(scope, evidence, best)]
    findings.sort(key=lambda finding: list(KINDS).index(finding.kind))
    status, reason = status_and_reason(scope, claim, enough, verdict, findings)
    notes = [*loaded.notes, *dict.fromkeys(reading.notes)]
    notes += [f"the proof holds although {doubt}" for doubt in dict.fromkeys(reading.doubts)]
    if any(tree.entry.arcs is None for run in evidence.runs for tree in run):
        notes.append("trees were worked out for weights that come without one")
    if kept and kept is not enough and kept.repairs:
        notes.append(f"the certificate is that of the step: {STEPS[kept.repairs[-1]]}")
    searched = status == "unproven" and time_limit > 0
    alternative = _alternative(scope, graph, time_limit, notes) if searched else None
    return Audit(
        status=status,
        reason=reason,
        graph=loaded.name,
        root=None if scope.root is None else loaded.labels[scope.root],
        claim=claim,
        upper=verdict.upper if verdict else None,
        lower=verdict.lower if verdict else None,
        repairs=enough.repairs if enough else (),
        steps=tuple(steps),
        roots=bounds_by_orbit(scope, best),
        findings=tuple(findings),
        alternative=alternative,
        tables=sum(len(run.tables) for run in reading.runs),
        labels=reading.numbering,
        notes=tuple(notes),
        skipped=reading.skipped,
        verdict=verdict,
        data=data,
    )


def _validate(paths: list[PathLike], claim: object, labels: str | None, time_limit: float) -> None:
    if not paths or not all(isinstance(path, str | os.PathLike) and path for path in paths):
        raise InputError("name at least one file or folder to audit")
    if isinstance(claim, bool) or not isinstance(claim, Integral) or not 0 < int(claim) < 10**1000:
        raise InputError("the claim must be a whole number of pebbles, at least 1")
    if labels not in (None, *SCHEMES):
        raise InputError(f"--labels is one of {', '.join(SCHEMES)}, not {quote(labels)}")
    if not isinstance(time_limit, int | float) or not 0 <= time_limit < math.inf:
        raise InputError("the time limit must be a number of seconds, 0 or more")


def _alternative(
    scope: Scope, spec: GraphLike, seconds: float, notes: list[str]
) -> Alternative | None:
    from ..api import bound
    from ..search.result import GeneratorError

    root = None if scope.root is None else scope.graph.labels[scope.root]
    try:
        result = bound(scope.graph, root, time_limit=seconds, tree_limit=root is not None)
    except GeneratorError as error:
        notes.append(f"the search for another bound failed: {error}")
        return None
    words = ["pebblecert", "bound", os.fspath(spec) if isinstance(spec, str | Path) else "GRAPH"]
    words += [] if root is None else ["--root", root, "--tree-limit"]
    return Alternative(shlex.join(words), result.upper or 0, result.verdict.tree_limit)
