"""Unsolvable configurations that need no search, at any size."""

from __future__ import annotations

from ..interface import Problem
from ..kernels.distances import breadth_first


def obvious(problem: Problem) -> list[int]:
    """Either t 2^d - 1 pebbles at distance d, or 2t - 1 there and one on each other vertex."""
    far, distance = breadth_first(problem.neighbours, problem.root).popitem()
    one_pile, spread = [0] * len(problem.labels), [1] * len(problem.labels)
    one_pile[far] = (problem.t << distance) - 1
    spread[far] = 2 * problem.t - 1
    spread[problem.root] = 0
    return max(one_pile, spread, key=problem.size)


def path_partition(problem: Problem) -> list[int]:
    """The largest unsolvable configuration on a tree (Chung).

    Cut the tree into longest paths, and put 2^length - 1 pebbles at the far end of each. The first
    path takes t 2^length - 1.
    """
    distance = breadth_first(problem.neighbours, problem.root)
    ends = list(distance)[::-1]
    piles, covered = [0] * len(distance), {problem.root}
    piles[ends[0]] = problem.t - 1
    for end in ends:
        v = end
        while v not in covered:
            covered.add(v)
            piles[end] = 2 * piles[end] + 1
            v = min(problem.neighbours[v], key=distance.__getitem__)
    return piles
