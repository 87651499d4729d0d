"""Jobs run one at a time in this very process. Only for use inside a worker."""

from __future__ import annotations

import json
from collections.abc import Iterator

from .base import Workers
from .child import frames


class InlineWorkers(Workers):
    """Each `wait` takes the oldest job on to its next message, however long that takes."""

    def __init__(self) -> None:
        super().__init__(1)
        self._running: dict[int, Iterator[bytes]] = {}

    def _start(self, job: int, request: bytes, seconds: float) -> None:
        self._running[job] = frames(*json.loads(request))

    def _receive(self, timeout: float) -> list[tuple[int, bytes]]:
        self._running = {job: rest for job, rest in self._running.items() if job in self.active}
        for job, rest in self._running.items():
            return [(job, next(rest))]
        return []
