"""The best multipliers, and the best weights on given trees."""

import json
from fractions import Fraction

import pytest

from pebblecert import load_graph
from pebblecert_generators import Problem, Strategy
from pebblecert_generators.reweight import best_multipliers, best_weights, ratio
from pebblecert_verifier import check


def rooted(spec):
    graph = load_graph(spec)
    return Problem(graph.labels, graph.neighbours, 0)


def checked(problem, strategies):
    return check(json.dumps(problem.certificate(strategies)).encode()).upper


def both_ways(size):
    return [{v: v - 1 for v in range(1, size)}, {v: (v + 1) % size for v in range(size - 1, 0, -1)}]


@pytest.mark.parametrize(
    ("size", "least", "bound"), [(5, Fraction(14, 3), 5), (7, 10, 11), (11, 42, 43), (8, 15, 16)]
)
def test_weights_on_the_two_paths_round_a_cycle_give_its_pebbling_number(size, least, bound):
    problem = rooted(f"cycle:{size}")
    assert checked(problem, best_weights(problem, both_ways(size))) == bound
    assert ratio(problem, best_weights(problem, both_ways(size), tight=True)) == least


def test_weights_beyond_floating_point():
    problem = rooted("path:90")
    assert checked(problem, best_weights(problem, both_ways(90)[:1])) == 2**89


def test_multipliers_undo_any_scale_and_keep_the_weights():
    problem, tiny = rooted("cycle:5"), Fraction(1, 7 * 10**30)
    left = Strategy([(0, 1, 4 * tiny), (1, 2, 2 * tiny), (2, 3, tiny)])
    right = Strategy([(0, 4, 12), (4, 3, 6), (3, 2, 3)])
    found = best_multipliers(problem, [left, right, Strategy([(0, 1, 5)])])
    assert [strategy.arcs for strategy in found] == [left.arcs, right.arcs]
    assert checked(problem, found) == 5


def test_nothing_covers_a_vertex_that_is_left_out():
    problem = rooted("path:3")
    assert best_weights(problem, [{1: 0}]) is None
    assert best_multipliers(problem, [Strategy([(0, 1, 1), (1, 2, 0)])]) is None
