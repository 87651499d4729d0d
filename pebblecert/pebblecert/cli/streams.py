"""Standard output and error that can fail: a full disk, a closed pipe, a terminal that has gone."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any


class OutputLost(BaseException):
    """Standard output cannot be written. This is no OSError, which libraries turn into exit 1."""

    def __init__(self, error: OSError) -> None:
        super().__init__(error.strerror)
        self.closed_pipe = isinstance(error, BrokenPipeError)


class _Closed(io.TextIOBase):
    """Stands for a stream that was closed before the program started."""

    @property
    def buffer(self) -> _Closed:
        return self

    def write(self, _: str) -> int:
        raise OSError(errno.EBADF, "it is closed")


class _Guarded:
    """A stream whose failure ends the command if it is `needed`, and is ignored if not."""

    def __init__(self, stream: IO[Any] | _Closed, needed: bool) -> None:
        self._stream, self._needed = stream, needed

    def __getattr__(self, name: str) -> Any:
        member = getattr(self._stream, name)
        return _Guarded(member, self._needed) if name == "buffer" else member

    def write(self, data: Any) -> int:
        self._attempt(self._stream.write, data)
        return len(data)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., object], *arguments: object) -> None:
        try:
            action(*arguments)
        except OSError as error:
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())  # or Python fails again at exit
            if self._needed:
                raise OutputLost(error) from None


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Within this, a failure of standard output raises OutputLost, and notes never fail."""
    output, notes = sys.stdout, sys.stderr
    for stream in (output, notes):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.stdout = _Guarded(output or _Closed(), needed=True)
    sys.stderr = _Guarded(notes or _Closed(), needed=False)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = output, notes
