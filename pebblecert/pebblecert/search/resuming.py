"""Keep what an earlier run proved, when a run that was stopped is about to replace its file."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from pebblecert_verifier.reading import paused_gc, read_file, unpack
from pebblecert_verifier.shape import load
from pebblecert_verifier.verdict import Stop

from .incumbents import Incumbents, Refused
from .proofs import claimed_parts


def keep_better_bounds(best: Incumbents, file: Path) -> None:
    """Offer the checker each proof in the file that beats the run's."""
    run = best.run
    try:
        with paused_gc():
            document = load(unpack(read_file(file)))
    except Stop:
        return
    if document["graph"]["edges"] != run.graph.as_json()["edges"]:
        return
    roots = {run.graph.labels[root]: root for root in run.roots}
    for label, part in claimed_parts(document, best.quantity):
        if label in roots and (
            (part.bound == "upper" and part.value < best.upper_at(roots[label]))
            or (part.bound == "lower" and part.value > best.lower)
        ):
            with suppress(Refused):
                best.offer(roots[label], part)
                run.went_beyond_trees = True
                run.note(f"kept the proofs in {file} that are better than this run's")
