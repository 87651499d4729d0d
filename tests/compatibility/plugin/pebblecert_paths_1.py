"""An example generator: cover the graph with shortest paths, the farthest vertices first."""

import random
from collections.abc import Iterator, Mapping
from typing import Any

from pebblecert_generators import Generator, Option, Problem, Strategy


def generate(problem: Problem, options: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    rng = random.Random(problem.seed)
    best = None
    for _ in range(options["tries"]):
        strategies = cover(problem, rng)
        bound = problem.bound(strategies)
        if bound is not None and (best is None or bound < best):
            best = bound
            yield problem.certificate(strategies)  # at once, so that a time limit loses nothing
            if problem.target is not None and bound <= problem.target:
                return
        if not problem.time_left():
            return


def cover(problem: Problem, rng: random.Random) -> list[Strategy]:
    """Paths in a random breadth-first tree. Weights 1, 2, 4, ... rise towards the root."""
    parent = {problem.root: problem.root}
    order = [problem.root]
    for u in order:
        for v in rng.sample(problem.neighbours[u], len(problem.neighbours[u])):
            if v not in parent:
                parent[v] = u
                order.append(v)
    covered = {problem.root}
    strategies = []
    for v in reversed(order):
        if v not in covered:
            arcs: list[tuple[int, int, int]] = []
            while v != problem.root:
                arcs.append((parent[v], v, 2 ** len(arcs)))
                covered.add(v)
                v = parent[v]
            strategies.append(Strategy(arcs[::-1]))
    return strategies or [Strategy([])]  # the graph with one vertex has only the empty tree


generator = Generator(
    summary="Shortest paths to the farthest vertices (an example plugin).",
    generate=generate,
    options=(Option("tries", int, 20, "Random breadth-first trees to try.", minimum=1),),
)
