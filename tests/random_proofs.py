"""Random strategies, proofs and edits on graphs small enough for exhaustive search."""

import copy
import json
from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations

import networkx as nx

from pebblecert_verifier import check
from pebblecert_verifier.graph import Graph
from pebblecert_verifier.limits import Budget
from pebblecert_verifier.upper import UpperBound, check_strategy
from pebblecert_verifier.verdict import Rejected


def ample():
    return Budget(10**12, "a test")


def verdict_of(certificate):
    return check(json.dumps(certificate).encode())


class Instance:
    """A graph, a root, and the quantity in question. Vertex v has the label str(v)."""

    def __init__(self, network, root, t=1, occupied=False):
        self.network, self.root, self.size = network, root, len(network)
        self.t, self.occupied = t, occupied
        self.keys = {"t": t, "occupied": occupied} if t > 1 or occupied else {}
        self.listed = {
            "vertices": [str(v) for v in range(self.size)],
            "edges": [[str(u), str(v)] for u, v in network.edges],
        }
        self.graph = Graph(self.listed)
        self.others = [v for v in range(self.size) if v != root]
        self.steps = [(u, v) for u in self.others for v in network[u] if v != root or t > 1]

    def __repr__(self):
        return f"Instance({list(self.network.edges)}, {self.root}, {self.t}, {self.occupied})"

    def measure(self, configuration):
        return sum(configuration) + self.occupied * sum(map(bool, configuration))

    def around(self, v):
        return [u for u in self.network[v] if u != self.root]

    def certificate(self, claim, **proof):
        return {
            "format": "pebblecert",
            "version": 2 if self.keys or "refutation" in proof else 1,
            "graph": self.listed,
            "claim": {"root": str(self.root), **claim},
            "proofs": [{"root": str(self.root), **self.keys, **proof}],
        }

    def shown(self, **proof):
        """The bounds that the checker accepts from this proof, or None if it rejects it."""
        certificate = self.certificate({"lower": 1}, **proof)
        certificate["proofs"].append({"root": str(self.root), "unsolvable": {}})
        verdict = verdict_of(certificate)
        assert verdict.status in ("accepted", "rejected"), verdict
        if not verdict.accepted:
            return None
        entry = verdict.proofs[0]
        return entry.get("occupied") or entry.get("t_pebbling") or entry


@cache
def instances(least, most, max_extra_edges=99, t=1, occupied=False):
    """Every root of every connected graph with that many vertices."""
    return [
        Instance(network, root, t, occupied)
        for network in nx.graph_atlas_g()
        if least <= len(network) <= most
        and len(network.edges) - len(network) + 1 <= max_extra_edges
        and nx.is_connected(network)
        for root in network
    ]


@cache
def unsolvable(instance):
    """All unsolvable configurations, from the definition: every move leads to another."""
    every_move = list(instance.network.to_directed().edges)
    found, level = set(), {(0,) * instance.size}
    while level:
        found |= level
        grown = {(*c[:v], c[v] + 1, *c[v + 1 :]) for c in level for v in instance.network}
        level = {
            c
            for c in grown
            if c[instance.root] < instance.t
            and all(after(c, u, v) in found for u, v in every_move if c[u] > 1)
        }
    return found


def after(configuration, u, v):
    result = list(configuration)
    result[u] -= 2
    result[v] += 1
    return tuple(result)


def pi(instance):
    return 1 + max(map(instance.measure, unsolvable(instance)))


def piles(configuration):
    return {str(v): count for v, count in enumerate(configuration) if count}


@cache
def symmetries(instance):
    """All automorphisms that fix the root, but for the identity."""
    edges = instance.network.edges
    return [
        {str(v): str(image[v]) for v in instance.others if image[v] != v}
        for image in permutations(range(instance.size))
        if image[instance.root] == instance.root
        and all((image[u], image[v]) in edges for u, v in edges)
    ][1:]


def random_strategy(instance, rng):
    """A valid tree with random moves. Its top-ups come in any order, so some break rule 8."""
    weight, arcs = {}, []
    for _ in range(rng.randint(1, 3 * instance.size)):
        u = rng.choice([instance.root, *weight])
        if free := [v for v in instance.around(u) if v not in weight]:
            v = rng.choice(free)
            full = weight[u] / 2 if u in weight else Fraction(rng.choice([1, 4, 12]))
            weight[v] = full * rng.choice([1, 1, 1, 1, Fraction(2, 3), 0])
            arcs.append([str(u), str(v), str(weight[v])])
    rng.shuffle(arcs)
    strategy = {"arcs": arcs}
    if instance.steps and rng.random() < 0.4:
        chosen = rng.choices(instance.steps, k=rng.randint(1, 3))
        strategy["moves"] = [[str(u), str(v), rng.choice([1, 1, 1, 2])] for u, v in chosen]
    fed = [v for v in weight if instance.around(v)]
    for v in rng.sample(fed, min(len(fed), rng.choice([0, 1, 1, 2, 2, 3]))):
        u = rng.choice(instance.around(v))
        moves = [[str(u), str(v), 1]]
        if rng.random() < 0.3:
            moves.append([str(rng.choice(instance.around(u))), str(u), rng.randint(1, 2)])
        strategy.setdefault("top_ups", []).append([str(v), moves])
    return strategy


def random_odd_strategy(instance, rng):
    """Add rule 10's keys with little regard for its conditions, so that the checker must judge."""
    strategy = random_strategy(instance, rng)
    if rng.random() < 0.6:
        strategy.pop("top_ups", None)
    parents = {parent for parent, _, _ in strategy["arcs"]}
    strategy["pairs_only"] = [
        v for _, v, _ in strategy["arcs"] if rng.random() < (0.05 if v in parents else 0.7)
    ]
    strategy["relays"] = []
    for _ in range(rng.choice([0, 1, 1, 2, 2]) if instance.others else 0):
        walk = [rng.choice(instance.others)]  # a pair travels along it, picking up odd pebbles
        for _ in range(rng.randint(2, 4)):
            onward = [v for u, v in instance.steps if u == walk[-1] and v not in walk[-2:]]
            walk += rng.sample(onward, min(1, len(onward)))
        if odd := [str(v) for v in walk[1:-1] if rng.random() < 0.9]:
            strategy["relays"].append([odd, [[str(u), str(v), 1] for u, v in pairwise(walk)]])
    return strategy


def derived(instance, strategy):
    """What the checker makes of a strategy, or None if it is rejected."""
    try:
        return check_strategy(instance.graph, instance.root, strategy, ample(), instance.t)
    except Rejected:
        return None


def _solution(instance, configuration):
    """From a solvable configuration: a strategy whose moves are all but the last of a solution."""
    root, moves, position = instance.root, [], configuration
    while True:
        gates = [v for v in instance.network[root] if position[v] > 1]
        if gates and position[root] == instance.t - 1:
            return {"arcs": [[str(root), str(gates[0]), 1]], "moves": moves}
        u, v = next(
            (u, v)
            for u, v in instance.steps
            if position[u] > 1 and after(position, u, v) not in unsolvable(instance)
        )
        moves.append([str(u), str(v), 1])
        position = after(position, u, v)


def random_proof(instance, pebbles, rng, on_close=lambda lo, hi: None):
    """Prove pi <= pebbles by cases, closing each with the first guess that the checker takes.

    Return None on reaching an unsolvable configuration, which no guess should close.
    """
    guesses = [make(instance, rng) for make in (random_strategy, random_odd_strategy) * 8]
    proof = {
        **instance.keys,
        "strategies": [strategy for strategy in guesses if derived(instance, strategy)],
        "symmetries": symmetries(instance),
        "cases": [],
    }
    walk = UpperBound(instance.graph, instance.root, pebbles, proof, ample())
    box = walk.box
    maps = range(len(proof["symmetries"]) + 1)
    pool = range(1, len(proof["strategies"]) + 1)

    def candidates():
        for split in box.path:
            yield {"image": [str(split.v), split.k, rng.choice(maps)]}
        yield {"leaf": []}
        for _ in range(4 if pool else 0):
            chosen = rng.choices(pool, k=rng.randint(1, 3))
            yield {"leaf": [[rng.choice([1, 3, "1/2"]), s, rng.choice(maps)] for s in chosen]}
        if tuple(box.lo) not in unsolvable(instance):
            proof["strategies"].append(_solution(instance, box.lo))
            walk.strategies.append(derived(instance, proof["strategies"][-1]))
            yield {"leaf": [[1, len(walk.strategies), 0]]}

    def closes(case):
        try:
            walk.case(case)
        except Rejected:
            return False
        return True

    while True:
        lo, hi = list(box.lo), list(box.hi)
        if case := next(filter(closes, candidates()), None):
            on_close(lo, hi)
            proof["cases"].append(case)
            if box.finished:
                return proof
        elif undecided := [v for v in instance.network if box.lo[v] < box.hi[v]]:
            v = rng.choice(undecided)
            k = min(box.lo[v] + rng.randrange(2), box.hi[v] - 1)
            proof["cases"].append({"split": [str(v), k]})
            box.split(v, k)
        else:
            return None


def _places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from _places(value[key])


def edited(certificate, rng, strangers=()):
    """A copy with one value removed, repeated, nudged, or replaced by another or by a stranger."""
    certificate = json.loads(json.dumps(certificate))
    places = list(_places(certificate))
    holder, key = rng.choice(places)
    value, kind = holder[key], rng.randrange(6 if strangers else 4)
    if kind == 0:
        del holder[key]
    elif kind == 1 and isinstance(holder, list):
        holder.insert(rng.randrange(len(holder)), copy.deepcopy(value))
    elif kind >= 4:
        extra = kind == 5 and isinstance(holder, dict)
        names = ["upper", "name", "moves", "leaf", "multiplier", "symmetries", "note", "t"]
        holder[rng.choice(names) if extra else key] = rng.choice(strangers)
    elif type(value) is int:
        holder[key] = value + rng.choice([-2, -1, 1, 2])
    else:
        alike = [h[k] for h, k in places if type(h[k]) is type(value)]
        holder[key] = copy.deepcopy(rng.choice(alike))
    return certificate
