"""The search for unsolvable configurations alone, on one core."""

import statistics
import time
from collections.abc import Iterator
from itertools import count

from processes import header, row

from pebblecert import load_graph
from pebblecert_generators import Gap, Problem, symmetry
from pebblecert_generators.unsolvable.search import find_unsolvable

BOUNDS = {
    "coxeter": 30,
    "flower:7": 44,
    "cycle:5 x cycle:7": 45,
    "flower:9": 83,
    "cycle:5 x cycle:9": 87,
    "cycle:7 x cycle:7": 87,
    "cycle:31": 43691,
}
SEEDS = 5
ROUND = 0.5  # the allowance of one call
PATIENCE = 60  # seconds


def seconds_to_reach(name: str, size: int, seed: int) -> float:
    """Ask the roots in turn until one has a proved configuration of that size."""
    graph, started = load_graph(name), time.process_time()
    best = dict.fromkeys(orbit[0] for orbit in symmetry.orbits(graph.neighbours))
    for turn in count(1000 * seed):
        for root, start in best.items():
            problem = Problem(graph.labels, graph.neighbours, root, seed=turn)
            *_, found = find_unsolvable(problem, Gap(size, size + 1, ROUND, start))
            best[root], seconds = found.piles, time.process_time() - started
            if sum(found.piles) >= size:
                return seconds
        if seconds > PATIENCE:
            break
    return float("inf")


def table() -> Iterator[str]:
    seconds_to_reach("cycle:9", 20, 0)  # loads the kernels
    yield header("graph", "lower bound", "median seconds", "slowest")
    for name, bound in BOUNDS.items():
        times = [seconds_to_reach(name, bound - 1, seed) for seed in range(SEEDS)]
        yield row(f"`{name}`", bound, f"{statistics.median(times):.2f}", f"{max(times):.2f}")
