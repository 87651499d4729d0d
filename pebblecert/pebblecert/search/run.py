"""What every phase of one search shares: its roots, its clock, its notes and its jobs."""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import Any, NamedTuple

from pebblecert_generators.plugins import FALLBACK
from pebblecert_verifier.reading import paused_gc

from ..errors import one_line
from ..graphs import Graph
from ..workers import Event, Workers
from .jobs import RUN
from .plugins import Plugin
from .proofs import Quantity
from .request import Request

MAX_NOTES = 40
LATE = 0.5  # seconds past the time limit for which a job that is winding up is waited for
_STOPS = ("SIGINT", "SIGTERM", "SIGHUP")


class Trust(IntEnum):
    """What is left to the check of the finished certificate, and not checked as it arrives too."""

    NOTHING = 0
    CASES = 1  # the pieces of proofs, and the proofs that end the search at their root
    EVERYTHING = 2  # for a search whose bounds nobody sees until then


class Progress(NamedTuple):
    stage: str
    share: float | None = None  # of the stage that is done, from 0 to 1
    interval: str = ""  # what has been proved
    compiling: bool = False

    def __str__(self) -> str:
        return f"{self.interval}  {self.stage}".strip()


class Run:
    """Roots are vertex numbers."""

    def __init__(
        self,
        graph: Graph,
        root: int | None,
        request: Request,
        workers: Workers,
        *,
        started: float | None = None,  # when the time limit began to count
        progress: Callable[[Progress], None] | None = None,
        trust: Trust = Trust.CASES,  # in a built-in generator; others get none
    ) -> None:
        self.trust = trust
        self.graph, self.root, self.request, self.workers = graph, root, request, workers
        self.deadline = (time.monotonic() if started is None else started) + request.seconds
        self.plugin = Plugin(request.generator, request.options)
        self.roots = [] if root is None else [root]  # one for each orbit, the most remote first
        self.symmetries: list[dict[str, str]] = []  # that carry these to the other vertices
        self.interrupted = self.went_beyond_trees = False
        self.notes = list(graph.notes)
        self.failures: dict[str, str] = {}  # the notes that tell of a fault, and the part at fault
        self._progress = progress

    def time_left(self) -> float:
        """Seconds until the time limit: 0 after it or an interrupt, infinity if there is none."""
        return 0.0 if self.interrupted else max(0.0, self.deadline - time.monotonic())

    @property
    def stopped(self) -> bool:
        """Whether it is too late to start a job."""
        return self.time_left() == 0

    def over(self) -> bool:
        """Whether it is too late to wait for one."""
        late = time.monotonic() > self.deadline + LATE
        return self.interrupted or (late and not self.workers.preparing)

    @contextmanager
    def catching_interrupts(self) -> Iterator[None]:
        """Let a signal that would raise KeyboardInterrupt set `interrupted`. A later one raises."""
        first = math.inf

        def handle(number: int, _: object) -> None:
            nonlocal first
            insists = time.monotonic() > first + 1  # timeout(1) and job runners send theirs twice
            if insists and signal.Signals(number).name != "SIGHUP":
                raise KeyboardInterrupt
            self.interrupted, first = True, min(first, time.monotonic())

        caught = [
            each
            for each in (getattr(signal, name) for name in _STOPS if hasattr(signal, name))
            if signal.getsignal(each) is signal.default_int_handler
            and threading.current_thread() is threading.main_thread()
        ]
        try:
            for each in caught:
                signal.signal(each, handle)
            yield
        finally:
            for each in caught:
                signal.signal(each, signal.default_int_handler)

    def provider(self, part: str) -> Plugin:
        return self.plugin if part in self.plugin.parts else Plugin(FALLBACK)

    def submit(
        self, part: str, quantity: Quantity, root: int, task: object = None, **given: Any
    ) -> int:
        """Have a worker run a part of the generator. `given` sets fields of its `Problem`."""
        plugin, problem = self.provider(part), self.problem(quantity, root, **given)
        payload = {"generator": plugin.name, "options": plugin.options, "part": part}
        return self.workers.submit(
            RUN, {**payload, "problem": problem, "task": task}, self.time_left()
        )

    def problem(self, quantity: Quantity, root: int, **given: Any) -> dict[str, Any]:
        """The fields of a `Problem`, for a job."""
        return {
            "labels": self.graph.labels,
            "neighbours": self.graph.neighbours,
            "root": root,
            "whole_graph": self.root is None,
            "seed": self.request.seed,
            "time_limit": None if self.deadline == math.inf else self.time_left(),
            **quantity._asdict(),
            **given,
        }

    def wait(self) -> list[Event]:
        with paused_gc():
            return self.workers.wait(0.05)

    def note(self, text: str) -> None:
        """Tell the user something, once."""
        text = one_line(text)
        if text not in self.notes and len(self.notes) <= MAX_NOTES:
            self.notes.append(text if len(self.notes) < MAX_NOTES else "further notes are left out")

    def fail(self, part: str, root: int, what: str) -> None:
        """Tell the user that a generator crashed, or handed back something false."""
        label = self.graph.labels[root]
        text = one_line(f'generator {self.provider(part).name}: at the root "{label}", {what}')
        if len(self.failures) < MAX_NOTES:
            self.failures[text] = part
        self.note(text)

    def report(self, stage: str, share: float | None = None, interval: str = "") -> None:
        if self._progress:
            self._progress(Progress(stage, share, interval, self.workers.compiled))
