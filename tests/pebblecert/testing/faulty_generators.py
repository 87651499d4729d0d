"""Generators with one deliberate fault each. The tests install them as a plugin."""

import math
import os
import time

from pebblecert_generators import Generator, Refusal, Strategy


def tree(problem):
    """A breadth-first tree whose weights halve at each step."""
    weight, order, arcs = {problem.root: 2 ** len(problem.labels)}, [problem.root], []
    for u in order:
        for v in problem.neighbours[u]:
            if v not in weight:
                weight[v] = weight[u] // 2
                order.append(v)
                arcs.append((u, v, weight[v]))
    return Strategy(arcs)


def plugin(generate):
    return Generator("faulty on purpose", lambda problem, _: generate(problem))


@plugin
def floors(problem):
    """Takes floor(M/K) + 1 in floating point, where a whole M/K can come out a hair too low."""
    strategy = tree(problem)
    weights = [0.1 * weight for _, _, weight in strategy.arcs]
    total = 0.0
    for weight in weights:
        total += weight
    yield problem.certificate([strategy], upper=math.floor(total / min(weights, default=1)) + 1)


@plugin
def mirrors(problem):
    """Adds the mirror image on every Cartesian square, even if it is a tree of another root."""
    strategies = [tree(problem)]
    swapped = [",".join(label.split(",")[::-1]) for label in problem.labels]
    if sorted(swapped) == sorted(problem.labels):
        image = [problem.labels.index(label) for label in swapped]
        strategies.append(Strategy([(image[u], image[v], w) for u, v, w in strategies[0].arcs]))
    yield problem.certificate(strategies)


@plugin
def overclaims(problem):
    """A good certificate, and then a bad one if some vertex has four neighbours."""
    yield problem.certificate([tree(problem)])
    if max(map(len, problem.neighbours)) >= 4:
        yield problem.certificate([tree(problem)], upper=1)


@plugin
def strays(problem):
    other = type(problem)(problem.labels, problem.neighbours, root=0)
    yield other.certificate([tree(other)])


@plugin
def wobbles(problem):
    yield problem.certificate([Strategy(tree(problem).arcs, multiplier=os.getpid())])


@plugin
def dawdles(problem):
    yield problem.certificate([tree(problem)])
    time.sleep(problem.time_left() + 0.6 if len(problem.labels) > 20 else 0)


@plugin
def crashes(problem):
    yield problem.certificate([tree(problem)][: 1 // (len(problem.labels) < 3)])


@plugin
def idles(_problem):
    yield from ()


@plugin
def refuses(_problem):
    raise Refusal("not today")
