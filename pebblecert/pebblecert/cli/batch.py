"""`pebblecert batch`."""

from __future__ import annotations

import json
import os
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from pebblecert_generators.plugins import DEFAULT

from ..batch.runner import Batch
from ..batch.sources import read_items
from ..errors import InputError, counted, printable
from ..files import require_writable
from ..search.request import Request
from ..workers import start_workers
from . import options as o
from .progress import Bar

RESULTS = "results.jsonl"
_EXIT = {"failed": 1, "malformed": 2, "open": 3}


def command(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE", help="A file of graphs, - for standard input, or a folder."
        ),
    ] = "-",
    output: Annotated[
        Path,
        typer.Option("-o", "--output", metavar="FOLDER", help="For certificates and results."),
    ] = Path("pebblecert-batch"),
    bounds: Annotated[
        bool, typer.Option("--bounds", help="Upper bounds only, as `bound` proves them.")
    ] = False,
    pebbles: o.Pebbles = 1,
    two_pebbling: Annotated[
        bool, typer.Option("--two-pebbling", help="Decide the 2-pebbling property as well.")
    ] = False,
    generator: o.GeneratorName = DEFAULT,
    option: o.GeneratorOptions = None,
    time_limit: Annotated[
        float | None, typer.Option("--time-limit", metavar="S", help="Seconds for each graph.")
    ] = None,
    jobs: o.Jobs = None,
    seed: o.Seed = 0,
    scheduler: o.Scheduler = None,
    as_json: o.Json = False,
) -> None:
    """Find the exact pebbling numbers of many graphs. A rerun skips those that are done.

    Exit status: 0 all done, 1 a job failed, 2 a graph was unreadable, 3 an interval is not closed.
    """
    request = Request(
        exact=not bounds,
        generator=generator,
        options=o.parse_options(option),
        time_limit=time_limit,
        seed=seed,
        pebbles=pebbles,
        two_pebbling=two_pebbling,
    )
    if source == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("name a graph6 file or a folder, or pipe graphs in, as from geng -c 6")
    if os.path.realpath(source) == os.path.realpath(output):
        raise InputError("-o must be another folder than the one with the graphs")
    with start_workers(jobs, scheduler) as workers:
        items = read_items(source)
        workers.warm(len(items))
        try:
            output.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {output}: {error.strerror}") from None
        require_writable(output / RESULTS)
        with Bar() as bar:
            lines = Batch(request, output, workers).results(items, bar.report)
            tally = _record(lines, output / RESULTS, request.exact, as_json)
    if not as_json:
        _summarise(tally, len(items), request, output / RESULTS)
    raise typer.Exit(min((code for key, code in _EXIT.items() if tally[key]), default=0))


def _record(
    lines: Iterable[dict[str, Any]], results: Path, exact: bool, as_json: bool
) -> Counter[int | str]:
    """Write the lines as they come, and count them by number or by what went wrong.

    The file takes its final name only when it is complete.
    """
    tally: Counter[int | str] = Counter()
    draft = results.with_name(f"{results.name}.part")
    try:
        with draft.open("w", encoding="ascii", buffering=1) as file:
            for line in lines:
                file.write(json.dumps(line) + "\n")
                upper = (line["t_pebbling"] or line)["upper"]
                kind = "open" if exact and upper and not line["closed"] else upper or line["status"]
                tally[kind] += 1
                tally["reused"] += line["reused"]
                tally["has"] += line["two_pebbling"] is True
                tally["lacks"] += line["two_pebbling"] is False
                if as_json:
                    print(json.dumps(line), flush=True)
                elif kind in _EXIT:
                    what = "not closed" if kind == "open" else kind
                    print(printable(f"{what}: {line['source']}: {line['reason']}"), flush=True)
                elif line["two_pebbling"] is False:
                    name = ": ".join(filter(None, [line["source"], line["graph6"]]))
                    print(printable(f"lacks the 2-pebbling property: {name}"), flush=True)
                for failure in line["failures"][:1]:
                    tally["faults"] += 1
                    print(printable(f"note: {line['source']}: {failure}"), file=sys.stderr)
        draft.replace(results)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {results}: {error.strerror}") from None
    return tally


def _summarise(tally: Counter[int | str], total: int, request: Request, results: Path) -> None:
    name = "pi" if request.pebbles == 1 else f"pi_{request.pebbles}"
    for value in sorted(key for key in tally if isinstance(key, int)):
        print(f"{name} {'=' if request.exact else '<='} {value}: {counted(tally[value], 'graph')}")
    words = {
        "has": "with the 2-pebbling property",
        "lacks": "without the 2-pebbling property",
        "reused": "done before",
        "open": "not closed",
        "malformed": "unreadable",
        "failed": "failed",
        "faults": "on which the generator failed",
    }
    remarks = "".join(f", {tally[key]:,} {word}" for key, word in words.items() if tally[key])
    print(printable(f"{counted(total, 'graph')}{remarks}; wrote {results}"))
