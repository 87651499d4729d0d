"""Jobs on this machine: a thread for each worker process, started when there is work for it."""

from __future__ import annotations

import atexit
import os
import queue
import sys
import threading
from contextlib import suppress
from functools import partial
from typing import Any

from .base import Workers
from .child import frame
from .process import Process

_kept: list[LocalWorkers] = []  # the last that were closed, with their processes still warm


class LocalWorkers(Workers):
    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._surroundings = _surroundings()
        self._waiting: queue.SimpleQueue[tuple[int, bytes, float] | None] = queue.SimpleQueue()
        self._threads: dict[threading.Thread, Process] = {}

    @classmethod
    def kept_or_new(cls, size: int) -> LocalWorkers:
        """The workers of the last caller, if new ones would be just like them."""
        with suppress(IndexError):
            kept = _kept.pop()
            if (kept.size, kept._surroundings) == (size, _surroundings()):
                kept.compiled = False
                return kept
            kept.end()
        return cls(size)

    def warm(self, count: int) -> None:
        while len(self._threads) < min(count, self.size):
            process = Process()
            thread = threading.Thread(target=self._serve, args=[process], daemon=True)
            self._threads[thread] = process
            thread.start()

    def close(self) -> None:
        super().close()
        if self.reusable:
            end_kept()
            _kept.append(self)
        else:
            self.end()

    def end(self) -> None:
        """End the processes, whatever they are doing."""
        for process in self._threads.values():
            process.patient = False
            self._waiting.put(None)
        while self._threads:
            self._threads.popitem()[0].join()

    def _start(self, job: int, function: str, payload: Any, seconds: float) -> None:
        request = frame(b"", [function, payload])
        self._waiting.put((job, request, seconds))
        self.warm(len(self.active))

    def _serve(self, process: Process) -> None:
        try:
            with suppress(OSError):  # the first job tries again, and reports it
                process.start()
            while item := self._waiting.get():
                job, request, seconds = item
                wanted = partial(self.active.__contains__, job)
                if wanted():
                    for data in process.run(request, seconds, wanted):
                        self._deliver(job, data)
        finally:
            process.stop()


def _surroundings() -> object:
    """What a process inherits when it starts."""
    return os.path.realpath(os.curdir), list(sys.path), dict(os.environ)


@atexit.register
def end_kept() -> None:
    with suppress(IndexError):
        while True:
            _kept.pop().end()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_kept.clear)  # their threads stay with the parent
