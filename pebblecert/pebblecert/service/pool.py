"""Worker processes in two lanes, so that no long check keeps a short one waiting.

A small upload gets a moment of CPU time in the quick lane. If that is not enough, or the upload
is large, it goes to the slow lane, whose workers run at a lower priority.
"""

from __future__ import annotations

import asyncio
import json
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

from .limits import MEGABYTE, Limits
from .uploads import busy, too_large
from .worker import Job, undecided

_PIECE = 2**20


class _Worker:
    def __init__(self, memory: int, niceness: int) -> None:
        self.arguments = ("-P", "-m", f"{__package__}.worker", str(memory), str(niceness))
        self.process: Process | None = None

    async def start(self) -> Process:
        """The running process: a new one if the last has ended."""
        if self.process is None or self.process.returncode is not None:
            await self.stop()
            self.process = await asyncio.create_subprocess_exec(
                sys.executable, *self.arguments, stdin=PIPE, stdout=PIPE
            )
        return self.process

    async def stop(self) -> None:
        process, self.process = self.process, None
        if process is not None:
            with suppress(ProcessLookupError):
                process.kill()
            await process.communicate()

    async def run(self, job: Job, data: bytes, seconds: float) -> tuple[str, bytes]:
        """The worker's outcome and answer. It can also end as "time" or "died"."""
        outcome = "died"
        try:
            async with asyncio.timeout(seconds):
                outcome, answer = await self._exchange(await self.start(), job, data)
                return outcome, answer
        except TimeoutError:
            return "time", b""
        except (OSError, EOFError):
            if self.process is not None:  # killing one that is ending would race with its reaping
                with suppress(TimeoutError):
                    await asyncio.wait_for(self.process.wait(), 1)
            return "died", b""
        finally:
            if outcome in ("died", "memory"):  # also after a time-out, or when the client has left
                await self.stop()

    @staticmethod
    async def _exchange(process: Process, job: Job, data: bytes) -> tuple[str, bytes]:
        if process.stdin is None or process.stdout is None:
            raise EOFError
        process.stdin.write(json.dumps({**job, "size": len(data)}).encode() + b"\n")
        for start in range(0, len(data), _PIECE):
            process.stdin.write(data[start : start + _PIECE])
            await process.stdin.drain()
        header = json.loads(await process.stdout.readuntil())
        return header["outcome"], await process.stdout.readexactly(header["size"])


class _Lane:
    def __init__(self, limits: Limits, queue: int, niceness: int) -> None:
        self.workers = [_Worker(limits.memory, niceness) for _ in range(limits.workers)]
        self.idle: asyncio.Queue[_Worker] = asyncio.Queue()
        for worker in self.workers:
            self.idle.put_nowait(worker)
        self.seconds, self.room, self.jobs = limits.seconds, limits.workers + queue, 0

    async def run(self, job: Job, data: bytes) -> tuple[str, bytes]:
        if self.jobs >= self.room:
            raise busy("its queue of checks is full")
        self.jobs += 1
        try:
            worker = await self.idle.get()
            try:
                outcome, answer = await worker.run(job, data, self.seconds)
                if outcome == "died":  # perhaps through no fault of this job
                    outcome, answer = await worker.run(job, data, self.seconds)
                return outcome, answer
            finally:
                self.idle.put_nowait(worker)
        finally:
            self.jobs -= 1


class Pool:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.quick = _Lane(limits, limits.quick_queue, niceness=0)
        self.slow = _Lane(limits, limits.slow_queue, niceness=5)

    async def start(self) -> None:
        for worker in self.quick.workers + self.slow.workers:
            await worker.start()

    async def stop(self) -> None:
        for worker in self.quick.workers + self.slow.workers:
            await worker.stop()

    async def try_quickly(self, data: bytes, view: dict[str, int] | None) -> bytes | None:
        """The answer as JSON, or None if the job belongs in the slow lane."""
        limits = self.limits
        if len(data) > limits.quick_bytes:
            return None
        most = min(limits.quick_bytes, limits.max_bytes)
        job = {"view": view, "max_bytes": most, "quick": limits.quick_seconds}
        outcome, answer = await self.quick.run(job, data)
        return answer if outcome == "done" else None

    async def run_slowly(self, data: bytes, view: dict[str, int] | None) -> bytes:
        limits = self.limits
        job = {
            "view": view,
            "max_bytes": limits.max_bytes,
            "quick": None,
            "keep": limits.keep_seconds,
        }
        outcome, answer = await self.slow.run(job, data)
        if outcome == "large":
            raise too_large(limits, "the certificate, after gunzip,")
        reasons = {
            "time": f"the check needs more than this service's {limits.seconds:g} seconds",
            "memory": f"the check needs more than this service's {limits.memory / MEGABYTE:g} MB",
            "died": "the worker died twice during the check, perhaps for want of memory",
        }
        return answer if outcome == "done" else undecided(job, reasons[outcome])
