"""`bound` and `solve`: the same searches for Python callers and for the command line."""

from __future__ import annotations

import logging
import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path

from pebblecert_generators.plugins import DEFAULT

from .errors import InputError, printable
from .graphs import load_graph
from .graphs.loading import GraphLike
from .search.pipeline import search
from .search.request import Request
from .search.result import Result
from .search.run import Progress, Run
from .workers import start_workers


def bound(
    graph: GraphLike,
    root: object = None,
    *,
    generator: str = DEFAULT,
    options: Mapping[str, bool | int | float | str | None] | None = None,
    target: int | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    each_root: bool = False,
    tree_limit: bool = False,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Result:
    """Prove an upper bound on the pebbling number at `root`, or without one of the whole graph.

    A time limit or Ctrl-C ends the search with the best certificate checked so far. Raises
    InputError for bad input, and GeneratorError if the generator gives no certificate at all.
    """
    if not isinstance(options, Mapping | None):
        raise InputError("options are a mapping from names to values")
    request = Request(
        generator=generator,
        options=dict(options or {}),
        target=target,
        time_limit=time_limit,
        seed=seed,
        each_root=each_root,
        tree_limit=tree_limit,
    )
    return _warned(answer(graph, root, request, jobs, scheduler, checkpoint))


def solve(
    graph: GraphLike,
    root: object = None,
    *,
    time_limit: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> Result:
    """Find the exact pebbling number, with a certificate for both bounds.

    After a time limit or Ctrl-C the result holds the interval proved so far, and is not `closed`.
    """
    request = Request(exact=True, time_limit=time_limit, seed=seed)
    return _warned(answer(graph, root, request, jobs, scheduler, checkpoint))


def _warned(result: Result) -> Result:
    """A program may never look at the notes, so a generator's crash is logged as well."""
    for failure in result.failures[:1]:
        logging.getLogger("pebblecert").warning(failure)
    return result


def answer(
    graph: GraphLike,
    root: object,
    request: Request,
    jobs: int | None,
    scheduler: str | None,
    checkpoint: str | os.PathLike[str] | None,
    progress: Callable[[Progress], None] | None = None,
    output: Path | None = None,
) -> Result:
    started = time.monotonic()
    with start_workers(jobs, scheduler) as workers:
        workers.warm(1)  # it starts while we read the graph
        loaded = load_graph(graph)
        vertex = None if root is None else loaded.vertex(root)
        return search(
            Run(loaded, vertex, request, workers, started=started, progress=progress),
            checkpoint=None if checkpoint is None else Path(checkpoint),
            output=output,
            spec=_without_folder(graph) if isinstance(graph, str | os.PathLike) else None,
        )


def _without_folder(spec: str | os.PathLike[str]) -> str:
    """A certificate may be published, so it does not say where its author keeps files."""
    return printable(os.path.basename(spec))
