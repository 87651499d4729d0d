"""Put coverings together as a certificate for the claim, and hand it to the checker."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pebblecert_generators import Problem, symmetry
from pebblecert_generators.interface import number
from pebblecert_verifier import Verdict

from ...errors import InputError
from ...files import compact, dumps
from ...graphs import Graph
from ...verifying import verify
from .repairs import Covering


class Unsolvable(NamedTuple):
    """An unsolvable configuration."""

    root: int
    pebbles: dict[int, int]

    @property
    def lower(self) -> int:
        return sum(self.pebbles.values()) + 1


class Scope:
    """The graph and root that a claim is about, and the orbits of roots that it needs."""

    def __init__(self, graph: Graph, root: int | None) -> None:
        self.graph, self.root = graph, root
        orbits = symmetry.orbits(graph.neighbours)
        self.orbits = [orbit for orbit in orbits if root is None or root in orbit]
        self.concerned = {v for orbit in self.orbits for v in orbit}

    def best(self, coverings: Iterable[Covering]) -> list[Covering | None]:
        """For each orbit, the first covering of the least M/K, and at the claim's root if tied."""
        coverings = list(coverings)
        return [
            min(
                (covering for covering in coverings if covering.root in orbit),
                key=lambda covering: (covering.ratio, covering.root != self.root),
                default=None,
            )
            for orbit in map(set, self.orbits)
        ]

    def unsolvable(self) -> Unsolvable:
        """One pebble on every other vertex, or all but one of 2^d pebbles at distance d."""
        roots = [orbit[0] for orbit in self.orbits] if self.root is None else [self.root]
        farthest = [(*self.graph.distances(root).popitem(), root) for root in roots]
        v, distance, root = max(farthest, key=lambda far: far[1])
        spread = Unsolvable(root, {u: 1 for u in range(len(self.graph.labels)) if u != root})
        return max(spread, Unsolvable(root, {v: 2**distance - 1}), key=lambda w: w.lower)

    def certify(
        self,
        coverings: Sequence[Covering],
        unsolvable: Unsolvable | None = None,
        provenance: dict[str, Any] | None = None,
    ) -> tuple[bytes, Verdict]:
        return certify(self.graph, self.root, coverings, unsolvable, provenance)


def certify(
    graph: Graph,
    root: int | None,
    coverings: Sequence[Covering],
    unsolvable: Unsolvable | None = None,
    provenance: dict[str, Any] | None = None,
) -> tuple[bytes, Verdict]:
    """The bytes of a certificate and their acceptance. With provenance, it is laid out to keep."""
    labels = graph.labels
    claim: dict[str, Any] = {"root": None if root is None else labels[root]}
    proofs = {}
    for covering in coverings:
        problem = Problem(labels, graph.neighbours, covering.root)
        written = problem.certificate(covering.strategies, covering.bound)["proofs"][0]
        own = {"upper": number(covering.bound)} if len(coverings) > 1 else {}
        proofs[covering.root] = {"root": labels[covering.root], **own, **written}
    if coverings:
        claim["upper"] = number(max(covering.bound for covering in coverings))
    if unsolvable:
        claim["lower"] = number(unsolvable.lower)
        proof = proofs.setdefault(unsolvable.root, {"root": labels[unsolvable.root]})
        proof["unsolvable"] = {labels[v]: number(n) for v, n in unsolvable.pebbles.items() if n}
    document: dict[str, Any] = {"format": "pebblecert", "version": 1, "graph": graph.as_json()}
    document |= {"claim": claim, "proofs": list(proofs.values())}
    if set(proofs) != {root} and (maps := symmetry.generators(graph.neighbours)):
        document["symmetries"] = [
            {labels[v]: labels[image] for v, image in enumerate(images) if image != v}
            for images in maps
        ]
    data = dumps(document | {"provenance": provenance}) if provenance else compact(document)
    verdict = verify(data)
    if not verdict.accepted:
        raise InputError(f"the checker cannot accept what the tables add up to: {verdict.reason}")
    return data, verdict
