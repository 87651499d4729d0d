"""Rule 7 against every subtree, and against the recurrence as docs/format.md writes it."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from random_proofs import instances, verdict_of


def best_tree(instance, y):
    """The largest sum of 2^-depth (y - 1) over all trees under a neighbour of the root."""
    level = {frozenset({(v, 0)}) for v in instance.around(instance.root)}
    trees = set()
    while level:
        trees |= level
        level = {
            tree | {(v, depth + 1)}
            for tree in level
            for u, depth in tree
            for v in instance.around(u)
            if v not in dict(tree)
        }
    return max(sum((y[v] - 1) / 2**depth for v, depth in tree) for tree in trees)


def recurrence(instance, y):
    heavy = [v for v in instance.others if y[v] > 1]
    sets = [frozenset(s) for k in range(len(heavy) + 1) for s in combinations(heavy, k)]
    top, below = Counter(), Counter()
    for s in sets[1:]:
        for v in instance.others * instance.size:
            forks = [below[part, v] + below[s - part, v] for part in sets[1:] if part < s]
            steps = [Fraction(top[s, u], 2) for u in instance.around(v)]
            below[s, v] = max([0, *forks, *steps])
            own = y[v] - 1 + below[s - {v}, v] if v in s else 0
            top[s, v] = max(0, min(y[v] - 1, 0) + below[s, v], own)
    return [top[sets[-1], v] for v in sorted(instance.around(instance.root))]


def test_the_first_excess_is_that_of_the_recurrence_far_from_the_border():
    rng, seen = random.Random(7), set()
    for instance in instances(5, 6, 3)[::4]:
        y = {v: Fraction(rng.choice([0, 1, 2, 5, 9]), 3) for v in instance.others}
        point = {str(v): str(value) for v, value in y.items()}
        verdict = verdict_of(instance.certificate({"tree_limit": 1}, tree_limit=point))
        excess = next(filter(None, recurrence(instance, y)), 0)
        assert f"by up to {excess} (rule 7)" in verdict.reason if excess else verdict.accepted
        seen.add(excess)
    assert len(seen) > 20


def test_an_accepted_point_obeys_every_strategy():
    outcomes = Counter()

    @settings(max_examples=120, derandomize=True, deadline=None, database=None)
    @given(st.sampled_from(instances(4, 6, 3)), st.integers(0, 2**32).map(random.Random))
    def holds(instance, rng):
        y = {v: Fraction(rng.choice([0, 0, 1, 2]), 2) for v in instance.others}
        far = [v for v in instance.others if v not in instance.around(instance.root)]
        rising = rng.sample(far or instance.others, min(len(far), rng.randint(1, 4)) or 1)
        accepted = True
        while accepted:  # raise y until it crosses the border
            v = rng.choice(rising)
            y[v] += Fraction(1, 3) + y[v] // 2
            limit = int(sum(y.values())) + 1
            point = {str(v): str(value) for v, value in y.items()}
            verdict = verdict_of(instance.certificate({"tree_limit": limit}, tree_limit=point))
            accepted, heavy = verdict.accepted, sum(value > 1 for value in y.values())
            excess = next(filter(None, recurrence(instance, y)), 0)
            assert accepted if excess == 0 else f"by up to {excess} (rule 7)" in verdict.reason
            if accepted or heavy == 1:  # with one heavy vertex the recurrence is exact
                assert accepted == (best_tree(instance, y) <= 0)
            outcomes[accepted, min(heavy, 2)] += 1

    holds()
    assert min(outcomes[a, heavy] for a in (False, True) for heavy in (1, 2)) > 15, outcomes
