"""What runs on a dask worker: the same watch on the same process as for a local job."""

from __future__ import annotations

import importlib
import threading
import time
from contextlib import suppress

from .process import Process

IDLE_SECONDS = 30  # for which a dask worker keeps a process warm
STARTED, ALIVE = b"started", b"alive"

# Warm processes by caller. None serves two callers, since one may run a faulty plugin.
_idle: list[tuple[str, Process, threading.Timer]] = []
_lock = threading.Lock()


def attend(caller: str, job: int, request: bytes, seconds: float) -> None:
    """The dask task: run one job in a worker process, and pass its frames on."""
    distributed = importlib.import_module("distributed")
    worker = distributed.get_worker()
    key = worker.get_current_task()
    channel = distributed.Queue(caller, client=distributed.get_client(), maxsize=64)
    sent = 0.0

    def awaited() -> bool:
        return getattr(worker.state.tasks.get(key), "state", None) in ("executing", "resumed")

    def send(data: bytes) -> None:
        nonlocal sent
        while awaited():
            with suppress(TimeoutError):
                channel.put([job, data], timeout=1)
                break
        sent = time.monotonic()

    def wanted() -> bool:
        if time.monotonic() > sent + 2:
            send(ALIVE)
        return awaited()

    process = _borrow(caller)
    try:
        send(STARTED)
        for data in process.run(request, seconds, wanted):
            send(data)
    except BaseException:
        process.stop()
        raise
    finally:
        _give_back(caller, process)
        channel.close()


def _borrow(caller: str) -> Process:
    with _lock:
        for entry in _idle:
            if entry[0] == caller:
                _idle.remove(entry)
                entry[2].cancel()
                return entry[1]
    return Process()


def _give_back(caller: str, process: Process) -> None:
    def expire() -> None:
        with _lock:
            if entry in _idle:
                _idle.remove(entry)
                process.stop()

    timer = threading.Timer(IDLE_SECONDS, expire)
    timer.daemon = True
    entry = (caller, process, timer)
    with _lock:
        _idle.append(entry)
    timer.start()
