"""What each idea of `branch` is worth: one search in one process, with that idea switched off."""

import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

from processes import header, row

import pebblecert
from pebblecert_generators import Problem
from pebblecert_generators.branch.cases import pieces
from pebblecert_generators.branch.cases.search import Search
from pebblecert_generators.branch.tuning import Tuning

LIMIT = 30.0
GOALS = [
    ("lemke x lemke", "v1,v1", 90),
    ("lemke x lemke", "v1,v1", 70),
    ("blanusa:2", "6", 23),
    ("flower:7", "0", 44),
]
WITHOUT = [(), *((idea,) for idea in Tuning._fields), ("top_ups", "relays")]


def measure(name: str, root: str, pebbles: int, without: tuple[str, ...]) -> tuple[str, float]:
    """The table's cell, and nodes a second."""
    graph = pebblecert.load_graph(name)
    tuning = Tuning(**dict.fromkeys(without, False))
    Search(Problem(graph.labels, graph.neighbours, 0), 1000, tuning, 0).close([])  # loads kernels
    start = time.perf_counter()
    problem = Problem(graph.labels, graph.neighbours, graph.vertex(root), time_limit=LIMIT)
    search = Search(problem, pebbles, tuning, float("inf"))
    proof = pieces.written(search, search.close([]))
    seconds = time.perf_counter() - start
    if any("open" in case for case in proof["cases"]):
        return f"not in {seconds:.0f} s", search.nodes / seconds
    del proof["uses"]
    certificate = problem.certificate([], pebbles) | {"proofs": [{"root": root, **proof}]}
    verdict = pebblecert.verify(certificate)
    cell = f"{seconds:.2f} s, {search.nodes}" if verdict.accepted else verdict.status
    return cell, search.nodes / seconds


def table() -> Iterator[str]:
    yield header("without", *(f"{name} at {root}, {pebbles}" for name, root, pebbles in GOALS))
    with ProcessPoolExecutor(2) as pool:
        rows = [[pool.submit(measure, *goal, without) for goal in GOALS] for without in WITHOUT]
        for without, cells in zip(WITHOUT, rows, strict=True):
            yield row(" and ".join(without) or "(nothing)", *(cell.result()[0] for cell in cells))
        yield row("nodes a second, with every idea", *(round(c.result()[1]) for c in rows[0]))
