"""The job of one graph. It runs in a worker, so the caller believes nothing that it says."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from ..errors import InputError
from ..graphs import Graph
from ..search.pipeline import search
from ..search.request import Request
from ..search.result import GeneratorError
from ..search.run import Run
from ..workers import Workers
from ..workers.inline import InlineWorkers
from ..workers.local import LocalWorkers

JOB = f"{__name__}:whole_graph"


def whole_graph(payload: dict[str, Any]) -> Iterator[dict[str, Any]]:
    graph, request = Graph.from_json(payload["graph"]), Request(**payload["request"])
    workers = InlineWorkers() if request.seconds == math.inf else _own_worker()
    try:
        result = search(Run(graph, None, request, workers))
    except (InputError, GeneratorError) as error:
        yield {"refusal": str(error)}
    else:
        yield {
            "certificate": result.data.decode(),
            "notes": result.notes,
            "failures": result.failures,
        }


@cache
def _own_worker() -> Workers:
    """Only a generator in another process can be ended at a time limit, with its best kept."""
    return LocalWorkers(1)
