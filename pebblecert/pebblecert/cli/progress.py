"""A progress bar on standard error, if that is a terminal and the work takes a while."""

from __future__ import annotations

import sys
import time
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    import rich.progress

    from ..search.run import Progress

DELAY = 0.7  # seconds before the bar appears
COMPILING = "compiling the search, which takes up to half a minute and is done only once"


class Bar:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._bar: rich.progress.Progress | None = None
        self._wanted = sys.stderr.isatty()
        self._told = False

    def report(self, progress: Progress) -> None:
        if progress.compiling and self._wanted and not self._told:
            print(f"note: {COMPILING}", file=sys.stderr)
            self._told = True
        share = progress.share
        elapsed = time.monotonic() - self._started
        if not self._wanted or elapsed < DELAY:
            return
        self._bar = self._bar or _start()
        fields = f"{int(elapsed // 60)}:{int(elapsed % 60):02}  {progress}"
        task = self._bar.tasks[0]
        task.total = None if share is None else 1  # `update` cannot go back to no total
        self._bar.update(task.id, description=fields, completed=share or 0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar:
            self._bar.stop()


def _start() -> rich.progress.Progress:
    from rich.console import Console
    from rich.progress import BarColumn, TaskProgressColumn, TextColumn
    from rich.progress import Progress as Display

    bar = Display(
        BarColumn(24),
        TaskProgressColumn("{task.percentage:5.1f}%"),
        TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=sys.stdout.isatty(),
    )
    bar.add_task("", total=None)
    bar.start()
    return bar
