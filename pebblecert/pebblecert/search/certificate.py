"""The certificate that the incumbents add up to."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib import metadata
from typing import Any

from pebblecert_generators.writing import number

from ..checking import NotedVerdict, checked
from ..files import READABLE_BYTES, dumps
from .incumbents import Incumbents, largest
from .proofs import Part, Proof, assemble
from .result import GeneratorError
from .run import Run


def certify(
    best: Incumbents, second: Incumbents | None, spec: str | None
) -> tuple[bytes, NotedVerdict]:
    """The fullest of the drafts that the checker accepts, and its verdict on those bytes."""
    for data in drafts(best, second, spec):
        verdict = checked(data)
        if verdict.accepted:
            return data, verdict
        best.run.note(f"left out some proofs, since together they were refused: {verdict.reason}")
    raise GeneratorError(f"the assembled certificate is {verdict.status}: {verdict.reason}")


def drafts(best: Incumbents, second: Incumbents | None, spec: str | None) -> Iterator[bytes]:
    """Certificates with ever less in them. `second` is about the 2-pebbling property."""
    run = best.run
    tail: dict[str, Any] = {"symmetries": run.symmetries} if run.symmetries else {}
    tail["provenance"] = _provenance(run, spec)
    last = None
    for selection in best.selections():
        bounds = {part.bound: part.value for kept in selection for part in largest(kept).values()}
        claim = {
            "root": None if run.root is None else run.graph.labels[run.root],
            **best.quantity.claim({bound: number(value) for bound, value in bounds.items()}),
        }
        proofs = _proofs(best, selection)
        if second and bounds.get("lower") == bounds["upper"]:
            if second.upper <= 2 * bounds["lower"] + 1:
                claim["two_pebbling"] = True
                proofs += _proofs(second, [second.uppers])
            elif second.lower > 2 * bounds["upper"] + 1:
                claim["two_pebbling"] = False
                proofs += _proofs(second, [largest(second.lowers)])
        if proofs != last:
            data = assemble(run.graph.as_json(), claim, proofs, tail)
            yield dumps(json.loads(data)) if len(data) <= READABLE_BYTES else data
        last = proofs


def _proofs(best: Incumbents, selection: Sequence[Mapping[int, Part]]) -> list[Proof]:
    labels = best.run.graph.labels
    return [
        Proof(labels[root], best.quantity, [kept[root] for kept in selection if root in kept])
        for root in sorted(set().union(*selection))
    ]


def _provenance(run: Run, spec: str | None) -> dict[str, Any]:
    request, plugin = run.request, run.plugin
    options = request.recorded_options
    root = None if run.root is None else run.graph.labels[run.root]
    if run.went_beyond_trees and not plugin.beyond_trees:
        plugin = run.provider("close_case")
    return {
        "generator": plugin.name,
        **({"options": options} if options else {}),
        "seed": request.seed,
        "versions": {**run.plugin.versions, "pebblecert": _version()},
        **({"command": request.command(spec, root)} if spec else {}),
    }


@cache
def _version() -> str:
    return metadata.version("pebblecert")
