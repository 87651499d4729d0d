"""The search for large unsolvable configurations. Its clock counts steps, so runs repeat."""

import networkx as nx
import pytest

import pebblecert
from pebblecert.testing import is_solvable, pebbling_number
from pebblecert_generators import Gap, Problem
from pebblecert_generators.unsolvable.search import find_unsolvable


def search(graph, root, gap, **settings):
    graph = pebblecert.load_graph(graph)
    problem = Problem(graph.labels, graph.neighbours, graph.vertex(root), **settings)
    return list(find_unsolvable(problem, gap))


@pytest.mark.parametrize("t", [1, 2, 3])
def test_it_finds_the_largest_configuration_on_small_graphs(t):
    for graph in filter(nx.is_connected, nx.graph_atlas_g()[1:53]):
        best = search(graph, 0, Gap(1, 1000, 0.002), t=t)[-1]
        assert sum(best.piles) + 1 == pebbling_number(graph, 0, pebbles=t)
        assert not is_solvable(graph, 0, dict(enumerate(best.piles)), pebbles=t)
        assert (best.refutation is None) == (t == 1)


@pytest.mark.parametrize("name", ["lemke", "lemke:2", "lemke:3"])
def test_counting_occupied_vertices_it_shows_that_a_lemke_graph_is_one(name):
    (witness,) = search(name, "v1", Gap(17, 18, 1), t=2, occupied=True)
    held = {f"v{v + 1}": count for v, count in enumerate(witness.piles) if count}
    assert sum(held.values()) + len(held) > 16
    assert witness.refutation and not is_solvable(name, "v1", held, pebbles=2)


@pytest.mark.parametrize(
    ("graph", "root", "number"),
    [
        ("cycle:21", 0, 1365),
        ("cycle:71", 0, 2 * (2**36 // 3) + 1),
        ("coxeter", 0, 30),
        (nx.lollipop_graph(6, 10), 15, 2052),
    ],
)
def test_it_finds_large_piles_and_many_small_ones(graph, root, number):
    sizes = [sum(each.piles) for each in search(graph, root, Gap(1, number, 5))]
    assert sizes == sorted(set(sizes)) and sizes[-1] == number - 1


def test_beyond_floating_point_it_gives_the_constructions():
    assert sum(search("path:200", 0, Gap(1, 2**300, 1), t=2)[-1].piles) == 2**200 - 1
    assert sum(search("cycle:200", 0, Gap(1, 2**300, 1), t=3)[-1].piles) == 3 * 2**100 - 1


def test_a_best_below_the_gap_comes_without_a_proof():
    (best,) = search("cycle:7", 0, Gap(30, 40, 0.01), t=2)
    assert (sum(best.piles), best.refutation) == (18, None)


def test_it_goes_on_from_where_it_is_told_to_start():
    start = [0] * 21
    start[10], start[11] = 682, 681
    kept, resumed = (search("cycle:21", 0, Gap(1, 1365, spent, start))[-1] for spent in (0, 1))
    assert kept.piles == start and sum(resumed.piles) == 1364


def test_with_no_time_left_it_does_not_search():
    (best,) = search("cycle:21", 0, Gap(1, 9999, 1e9), time_limit=0)
    assert sum(best.piles) == 1023
