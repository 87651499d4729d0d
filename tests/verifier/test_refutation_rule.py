"""Rule 11 refutes the unsolvable configurations, and no others."""

import random
from collections import Counter
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from pebblecert_verifier.rules import rule11_refutations as rule
from pebblecert_verifier.rules.definitions import Fault
from random_proofs import after, edited, instances, piles, unsolvable, verdict_of

POOL = instances(2, 5)[::2] + instances(1, 4, t=2) + instances(2, 4, t=3)[::3]
SEEDED = settings(max_examples=120, derandomize=True, deadline=None, database=None)
RANDOMS = st.integers(0, 2**32).map(random.Random)


def at_the_border(instance, rng):
    """An unsolvable configuration, and a solvable one with one more pebble off the root."""
    below = [0] * instance.size
    below[instance.root] = rng.randrange(instance.t)
    places = rng.choices(instance.others or [instance.root], k=3)
    while True:
        above = list(below)
        above[rng.choice(places)] += 1
        if tuple(above) not in unsolvable(instance):
            return tuple(below), tuple(above)
        below = above


def closes(instance, counts, box, y, z):
    graph = instance.graph.neighbours
    try:
        rule.leaf(graph, instance.root, instance.t, counts, box, y, z)
    except Fault:
        return False
    return True


def refutation(instance, configuration, rng, on_close=lambda box: None):
    """Split at random, and close each case with the first guess that the rule takes.

    With every out(v) fixed, some set of vertices gets too few moves, and y = 1 there shows it.
    """
    graph = instance.graph.neighbours
    counts, folded = rule.fold(graph, instance.root, dict(enumerate(configuration)))
    box = rule.first_box(graph, instance.root, counts, folded)
    nothing, steps = [0] * instance.size, []
    while not box.finished:
        free = [v for v in instance.others if box.lo[v] < box.hi[v]]
        guesses = [[[rng.choice([0, 0, 1, 2, 4]) for _ in nothing] for _ in "yz"] for _ in range(9)]
        guesses += [(y, nothing) for y in product((0, 1), repeat=instance.size)]
        found = next((g for g in guesses if closes(instance, counts, box, *g)), None)
        if found:
            on_close(box)
            steps.append(
                {"leaf": {str(v): list(yz) for v, yz in enumerate(zip(*found, strict=True))}}
            )
            box.advance()
        elif free:
            v = rng.choice(free)
            steps.append({"split": [str(v), box.lo[v]]})
            box.split(v, box.lo[v])
        else:
            return None
    return steps


def solutions(instance, configuration, folded):
    """The numbers out(v) of every way to solve it with no move out of the root or `folded`."""
    found, reached = set(), {(configuration, (0,) * instance.size)}
    while reached:
        found |= {out for c, out in reached if c[instance.root] >= instance.t}
        reached = {
            (after(c, u, v), (*out[:u], out[u] + 1, *out[u + 1 :]))
            for c, out in reached
            for u in instance.others
            for v in instance.network[u]
            if c[u] > 1 and u not in folded
        }
    return found


def test_just_the_unsolvable_configurations_are_refuted():
    seen = Counter()

    @SEEDED
    @given(st.sampled_from(POOL), RANDOMS)
    def holds(instance, rng):
        below, above = at_the_border(instance, rng)
        steps = refutation(instance, below, rng)
        assert instance.shown(unsolvable=piles(below), refutation=steps)["lower"] == sum(below) + 1
        assert instance.shown(unsolvable=piles(above), refutation=steps) is None
        seen["with splits"] += len(steps) > 1
        counts, folded = rule.fold(instance.graph.neighbours, instance.root, dict(enumerate(above)))
        ways = solutions(instance, tuple(counts.get(v, 0) for v in instance.network), folded)
        seen["folded"] += bool(folded)

        def holds_no_solution(box):
            seen["closed beside a solution"] += 1
            for out in ways:
                assert not all(a <= x <= b for a, x, b in zip(box.lo, out, box.hi, strict=True))

        assert ways and refutation(instance, above, rng, holds_no_solution) is None

    holds()
    assert min(seen.values()) > 20, seen


def test_what_is_accepted_after_random_edits_is_unsolvable():
    outcomes = Counter()

    @SEEDED
    @given(st.sampled_from([i for i in POOL if i.t > 1]), RANDOMS)
    def holds(instance, rng):
        below, above = at_the_border(instance, rng)
        steps = refutation(instance, below, rng)
        for configuration in (below, above) * 4:
            claim = {"t_pebbling": {"t": instance.t, "lower": sum(configuration) + 1}}
            changed = edited(steps, rng)
            proof = {"unsolvable": piles(configuration), "refutation": changed}
            verdict = verdict_of(instance.certificate(claim, **proof))
            assert configuration == below or not verdict.accepted
            outcomes[verdict.status] += 1

    holds()
    assert min(outcomes["accepted"], outcomes["rejected"]) > 100, outcomes
