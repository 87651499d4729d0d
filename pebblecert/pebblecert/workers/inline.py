"""Jobs run one at a time in this very process. Only for use inside a worker."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .base import KINDS, Event, Workers
from .child import outcomes


class InlineWorkers(Workers):
    """Each `wait` takes the oldest job on to its next message, however long that takes.

    Payloads and messages are handed over as they are, without becoming text.
    """

    def __init__(self) -> None:
        super().__init__(1)
        self._running: dict[int, Iterator[tuple[bytes, Any]]] = {}

    def _start(self, job: int, function: str, payload: Any, seconds: float) -> None:
        self._running[job] = outcomes(function, payload)

    def cancel(self, job: int) -> None:
        super().cancel(job)
        self._running.pop(job, None)

    def wait(self, timeout: float) -> list[Event]:
        for job, rest in self._running.items():
            kind, value = next(rest)
            event = Event(job, KINDS[kind], value)
            if event.last:
                self.cancel(job)
            return [event]
        return []
