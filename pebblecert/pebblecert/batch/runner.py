"""Runs a batch. The certificates on disk are its only memory, so it can be killed at any time."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from pebblecert_verifier import Verdict, check, check_file

from ..checking import graph_digest, is_about
from ..errors import InputError, one_line
from ..saving import save_certificate
from ..search.plugins import load_plugin
from ..search.request import Request
from ..search.run import MAX_NOTES
from ..workers import Event, Workers
from .job import JOB
from .sources import Item

OVERTIME = 600  # seconds past the limit that a job keeps itself: for compiling and the last check


@dataclass
class _Entry:
    item: Item
    digest: str = ""
    file: Path | None = None
    verdict: Verdict | None = None  # on the certificate in `file`
    failure: tuple[str, str] = ("failed", "the worker gave no certificate")
    notes: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    reused: bool = False
    finished: bool = False

    def as_dict(self) -> dict[str, Any]:
        shown = self.verdict or Verdict(*self.failure)
        return {
            "source": self.item.place,
            "graph6": self.item.text,
            **{
                k: getattr(shown, k)
                for k in ("status", "reason", "root", "upper", "lower", "graph")
            },
            "closed": shown.accepted and shown.lower == shown.upper,
            "file": self.file.name if self.file and self.verdict else None,
            "reused": self.reused,
            "failures": self.failures,
            "notes": self.notes,
        }


class Batch:
    def __init__(self, request: Request, folder: Path, workers: Workers) -> None:
        self.request, self.folder, self.workers = request, folder, workers

    def results(self, items: Sequence[Item]) -> Iterator[dict[str, Any]]:
        """One line for each item, in their order."""
        request = self.request  # a bad generator or option is one error, not one for each graph
        load_plugin(self.workers, request.generator, request.options, request.seconds)
        entries: dict[int, _Entry] = {}
        jobs: dict[int, _Entry] = {}
        begun = 0
        for due in range(len(items)):
            while not (due in entries and entries[due].finished):
                if begun < len(items) and len(jobs) < 2 * self.workers.size:
                    entries[begun] = self._begin(items[begun], jobs)
                    begun += 1
                    continue
                for event in self.workers.wait(1):
                    if event.job in jobs:
                        self._handle(jobs, event)
            yield entries.pop(due).as_dict()

    def _begin(self, item: Item, jobs: dict[int, _Entry]) -> _Entry:
        try:
            graph = item.load()
        except InputError as error:
            return _Entry(item, failure=("malformed", str(error)), finished=True)
        digest = graph_digest(graph)
        stem = "" if item.line else f"{Path(item.file).stem[:50]}-"
        file = self.folder / f"{stem}{digest[:16]}.json"
        entry = _Entry(item, digest, file, notes=list(graph.notes))
        if file.exists() and _fits(verdict := check_file(file), digest):
            entry.verdict, entry.reused = verdict, True
            entry.finished = verdict.lower == verdict.upper or self._same_bound_asked(file)
        if not entry.finished:
            payload = {"graph": graph.as_json(), "request": asdict(self.request)}
            jobs[self.workers.submit(JOB, payload, 2 * self.request.seconds + OVERTIME)] = entry
        return entry

    def _same_bound_asked(self, file: Path) -> bool:
        """Whether a bound on disk came from this generator with these options."""
        if self.request.exact:
            return False
        try:
            origin = json.loads(file.read_bytes()).get("provenance", {})
        except (OSError, ValueError):
            return False
        made_by = (origin.get("generator"), origin.get("options", {}))
        return made_by == (self.request.generator, self.request.recorded_options)

    def _handle(self, jobs: dict[int, _Entry], event: Event) -> None:
        entry = jobs[event.job]
        match event.kind, event.value:
            case "message", {"certificate": str(text), "notes": list(notes), "failures": list(bad)}:
                entry.failures = list(map(one_line, bad[:MAX_NOTES]))
                entry.notes += map(one_line, notes[: max(0, MAX_NOTES - len(entry.notes))])
                self._keep(entry, text.encode(errors="replace"))
            case "retry", reason:
                entry.notes.append(f"{reason}, so it was started again")
            case ("message", {"refusal": reason}) | ("failed", reason):
                entry.failure = ("failed", one_line(reason))
        if event.last:
            entry.finished = True
            del jobs[event.job]

    def _keep(self, entry: _Entry, data: bytes) -> None:
        """Check what the worker sent, and write it unless the file on disk is better."""
        verdict = check(data)
        if not _fits(verdict, entry.digest):
            cause = "it answers another question" if verdict.accepted else verdict.reason
            entry.failure = ("failed", f"the worker's certificate was not accepted: {cause}")
        elif entry.file and (entry.verdict is None or _rank(verdict) <= _rank(entry.verdict)):
            if note := save_certificate(entry.file, data, verdict):
                entry.notes.append(note)
            entry.verdict, entry.reused = verdict, False


def _fits(verdict: Verdict, digest: str) -> bool:
    """Whether it proves an upper bound for every root of this graph."""
    return verdict.upper is not None and verdict.root is None and is_about(verdict, digest)


def _rank(verdict: Verdict) -> tuple[int, int]:
    return verdict.upper or 0, -(verdict.lower or 0)
