"""The last phase of `solve --short`: each root's proof is shortened for reading, in a worker."""

from __future__ import annotations

from ..errors import one_line, quoted
from ..workers import Event
from .incumbents import Incumbents, Refused
from .jobs import SHORTEN
from .proofs import Part

MAX_BYTES = 500_000  # of one root's proof. A larger one would not become fit to read


def shorten(best: Incumbents) -> None:
    """A shorter proof replaces the one in hand only after the checker has accepted it."""
    run, jobs = best.run, {}
    if run.stopped:
        run.note("no time was left to shorten the proof")
        return
    for root, part in best.uppers.items():
        if len(part.text) > MAX_BYTES:
            run.note(f"the proof for {quoted(run.graph.labels[root])} is too long to shorten")
            continue
        problem = run.problem(best.quantity, root, target=part.value)
        payload = {"problem": problem, "proof": part.parse()}
        jobs[run.workers.submit(SHORTEN, payload, run.time_left())] = root
    total = len(jobs)
    while jobs and not run.over():
        best.report("shortening", 1 - len(jobs) / total)
        for event in run.wait():
            if event.job in jobs:
                _hear(best, jobs.pop(event.job) if event.last else jobs[event.job], event)
    for job in jobs:
        run.workers.cancel(job)


def _hear(best: Incumbents, root: int, event: Event) -> None:
    fault = event.value if event.kind == "failed" and not best.run.stopped else None
    if event.kind == "message":
        try:
            best.offer(root, Part.of("upper", best.uppers[root].value, event.value))
        except Refused as refused:
            fault = f"the shorter one is {refused}"
    if fault:
        label = quoted(best.run.graph.labels[root])
        best.run.note(f"the proof for {label} could not be shortened further: {one_line(fault)}")
