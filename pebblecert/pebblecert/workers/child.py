"""The worker process, and what it says to its caller.

The caller writes one request a line, [function, payload], and an empty line to cancel it. The
worker answers in frames: a letter, JSON and a newline. Nothing is ever pickled.
"""

from __future__ import annotations

import gc
import importlib
import itertools
import json
import os
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

GREETING = b"pebblecert worker 1\n"
MESSAGE, DONE, FAILED, BUSY, RETRY = b"m", b"d", b"f", b"b", b"a"
CANCEL = b"\n"
HEARTBEAT = 0.25  # seconds

_as_json = json.JSONEncoder(separators=(",", ":")).encode
_cancelled = threading.Event()


def cancelled() -> bool:
    """Whether nobody waits for the running job any more. If it returns soon, its process lives."""
    return _cancelled.is_set()


def frame(kind: bytes, value: object = None) -> bytes:
    return b"%b%b\n" % (kind, _as_json(value).encode())


def outcomes(function: str, payload: Any) -> Iterator[tuple[bytes, Any]]:
    """Run a job: its messages, and last how it ended."""
    try:
        module, _, name = function.partition(":")
        for message in getattr(importlib.import_module(module), name)(payload):
            yield MESSAGE, message
            if cancelled():
                break
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        yield FAILED, f"it raised {explain(error)}"
    else:
        yield DONE, None


def _frames(function: str, payload: Any) -> Iterator[bytes]:
    try:
        yield from itertools.starmap(frame, outcomes(function, payload))
    except (TypeError, ValueError, RecursionError) as error:
        yield frame(FAILED, f"it handed back something that is not JSON data ({error})")


def explain(error: BaseException) -> str:
    """An exception and the line that raised it, on one line."""
    stack = traceback.extract_tb(error.__traceback__)
    last = [entry for entry in stack if "importlib" not in entry.filename][-1]
    place = f"{os.path.basename(last.filename)}, line {last.lineno}"
    return f"{type(error).__name__}: {error} ({place})"


def main() -> None:
    """Serve requests until the caller goes away."""
    _die_with_parent()
    source, sink = _private_pipes()
    lock = threading.Lock()
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def send(data: bytes) -> None:
        with lock:
            sink.write(data)
            sink.flush()

    def listen() -> None:
        for line in source:
            if line == CANCEL:
                _cancelled.set()
            else:
                _cancelled.clear()
                requests.put(line)
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(0)

    working = threading.Event()

    def report() -> None:
        while working.wait():
            time.sleep(HEARTBEAT)
            if activity := _activity():
                send(frame(BUSY, activity))

    send(GREETING)
    threading.Thread(target=listen, daemon=True).start()
    threading.Thread(target=report, daemon=True).start()
    modules = 0
    while True:
        working.clear()
        if len(sys.modules) > modules:  # spare the collector all that libraries leave on the heap
            modules = len(sys.modules)
            gc.freeze()
        function, payload = json.loads(requests.get())
        working.set()
        for data in _frames(function, payload):
            send(data)


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes aside, so that what a plugin or a solver prints goes to standard error."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return source, sink


def _die_with_parent() -> None:
    """Compiled code can keep the listening thread from running, so ask the kernel as well."""
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            pr_set_pdeathsig = 1
            ctypes.CDLL(None).prctl(pr_set_pdeathsig, signal.SIGKILL)


def _activity() -> str | None:
    """Say if the job is compiling or importing: work done once, for which the caller waits."""
    top = sys._current_frames()[threading.main_thread().ident or 0]
    calls = (entry for entry, _ in traceback.walk_stack(top) if entry.f_code.co_name != "<module>")
    modules = {entry.f_globals.get("__name__") for entry in calls}
    if "numba.core.compiler_machinery" in modules:  # its passes; loading from the cache runs none
        return "compiling"
    return "importing" if modules & {"importlib._bootstrap", "numba.core.caching"} else None
