"""The search in one process: its kernels, and the proofs that it writes."""

import json
import random

import numpy as np
import pytest

import pebblecert
from pebblecert.testing import oracle
from pebblecert_generators import Problem, highs
from pebblecert_generators.branch import generate, pieces, simplex
from pebblecert_generators.branch.compiled import survey
from pebblecert_generators.branch.search import Search
from pebblecert_generators.branch.tuning import Tuning
from pebblecert_generators.linear import Program
from pebblecert_generators.unsolvable import exhaustive, local_search, solutions


def problem(name, root, **settings):
    graph = pebblecert.load_graph(name)
    return graph, Problem(graph.labels, graph.neighbours, graph.vertex(root), **settings)


def proved(name, root, pebbles, **switches):
    graph, posed = problem(name, root)
    search = Search(posed, pebbles, Tuning(**switches), 60)
    proof = pieces.written(search, search.close([]))
    del proof["uses"]
    claim = {"root": root, "upper": pebbles}
    header = {"format": "pebblecert", "version": 1, "graph": graph.as_json(), "claim": claim}
    verdict = pebblecert.verify({**header, "proofs": [{"root": root, **proof}]})
    assert verdict.accepted, verdict.reason
    return proof


def test_the_lemke_square_goes_below_the_published_bounds_with_every_rule_in_use():
    proof = proved("lemke x lemke", "v1,v1", 74)
    keys = {key for strategy in proof["strategies"] for key in strategy}
    assert keys >= {"top_ups", "relays", "pairs_only"}
    assert any(term[2] for case in proof["cases"] for term in case.get("leaf", ()))


@pytest.mark.parametrize("idea", Tuning._fields)
def test_each_idea_can_be_switched_off(idea):
    text = json.dumps(proved("cube:4", "0", 16, **{idea: False}))
    absent = {"top_ups": "top_ups", "relays": "relays", "symmetry": "image"}
    assert f'"{absent.get(idea, "open")}"' not in text


def test_symmetry_closes_cases_by_their_images():
    assert any("image" in case for case in proved("cube:5", "0", 32)["cases"])


def test_a_false_bound_ends_with_an_unsolvable_configuration():
    graph, posed = problem("cycle:7", "0")
    search = Search(posed, 10, Tuning(), 60)
    search.close([])
    assert sum(search.unsolvable) == 10
    assert not oracle.is_solvable(
        graph, "0", dict(zip(graph.labels, search.unsolvable, strict=True))
    )


def test_the_plugin_called_directly_lowers_the_bound_to_the_truth():
    found = [each for each in generate(problem("cube:3", "0")[1], {}) if isinstance(each, dict)]
    assert [pebblecert.verify(each).upper for each in found][-2:] == [9, 8]


def test_both_ways_to_solve_a_configuration_agree_with_the_oracle():
    graph, posed = problem("lemke", "v1")
    land, rng, outcomes = survey(posed.neighbours, posed.root, 0), random.Random(0), set()
    solver = exhaustive.solver(land, 20)
    for _ in range(60):
        held = np.bincount(rng.choices([3, 4, 5, 6, 7, 7], k=rng.randint(4, 8)), minlength=8)
        truth = oracle.is_solvable(graph, "v1", dict(zip(graph.labels, held.tolist(), strict=True)))
        length = exhaustive.decide(land.gates, solver, held, 10**6)
        cut = solutions.by_integer_program(land, held)
        assert (length >= 0) == (cut is not None) == truth
        if truth:
            assert all(held[v] >= count for v, count in solutions.found(land, solver, length).needs)
        outcomes.add(truth)
    assert outcomes == {True, False}


def test_the_direct_search_finds_more_than_the_obvious_configurations():
    graph, posed = problem("cycle:7", "0")
    *_, best = local_search.improving(posed, 7, 20)
    assert sum(best) > 7
    assert not oracle.is_solvable(graph, "0", dict(zip(graph.labels, best, strict=True)))


@pytest.mark.parametrize("seed", range(10))
def test_the_simplex_method_agrees_with_highs(seed):
    rng, n, count = np.random.default_rng(seed), 6, 15
    lp, reference = simplex.program(n, count), Program()
    lp.rows[:] = rng.integers(0, 5, lp.rows.shape)
    lp.rhs[:], lp.norm[:], lp.tally[0] = rng.integers(10, 40, count), 1, count
    lp.hi[:] = [4] * n + [1] * n + [4] * n
    for cost, cap in zip(lp.cost, lp.hi[: 2 * n], strict=True):
        reference.column(-cost, float(cap))
    for row, rhs in zip(lp.rows, lp.rhs, strict=True):
        reference.row(dict(enumerate(-row)), -rhs)
    for v in range(n):
        reference.row({v: -1, n + v: -1}, -4)
    solver = reference.in_highs()
    highs.run(solver)
    simplex.restart(lp)
    assert simplex.solve(lp, 0.0) == pytest.approx(-solver.getInfo().objective_function_value)
    lp.lo[:n] = 4
    assert simplex.solve(lp, -1e9) == -1
