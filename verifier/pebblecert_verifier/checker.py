"""A whole check: read the file, check each root's proof, then what they add up to."""

from __future__ import annotations

import os
from typing import Any, Callable

from .graph import Graph, digest
from .limits import BASE_WORK, SEARCH_WORK, WORK_PER_BYTE, Budget
from .proofs import check_proof
from .reading import parse, paused_gc, read_file, unpack
from .rules.claim import at_every_root, at_some_root
from .rules.rule05_symmetry import orbits
from .shape import check_shape
from .verdict import Rejected, Stop, Undecided, Verdict, quote
from .wording import worded


def check(data: bytes) -> Verdict:
    """Check a certificate, plain or gzip. Every outcome is a verdict."""
    return _verdict(lambda: data)


def check_file(path: str | os.PathLike[str]) -> Verdict:
    """Check the certificate in a file. A file that cannot be read is malformed."""
    return _verdict(lambda: read_file(path))


def _verdict(load: Callable[[], bytes]) -> Verdict:
    about: dict[str, Any] = {}
    try:
        with paused_gc():
            return _accept(unpack(load()), about)
    except Stop as stop:
        status, rule, reason, place = stop.status, stop.rule, stop.reason, stop.place
    except MemoryError:
        status, rule, reason, place = Undecided.status, "limit", "the checker ran out of memory", {}
    reason += f" (rule {rule})" if rule.isdigit() else ""
    return Verdict(status, reason, fault={"rule": rule, **place}, **about)


def _accept(data: bytes, about: dict[str, Any]) -> Verdict:
    """Accept or raise. `about` gets the root and the graph as soon as they are known."""
    document = parse(data)
    check_shape(document)
    listed, claim = document["graph"], document["claim"]
    about["root"] = claim["root"]
    about["graph"] = {
        "name": listed.get("name"),
        "vertices": len(listed["vertices"]),
        "edges": len(listed["edges"]),
        "digest": digest(listed["vertices"], listed["edges"]),
    }
    graph = Graph(listed)
    bounds: dict[str, Any] = {key: int(value) for key, value in claim.items() if key != "root"}
    budget = Budget(BASE_WORK + WORK_PER_BYTE * len(data), "checking a file of this size")
    search = Budget(SEARCH_WORK, "the search for a solution")
    proofs = [
        check_proof(graph, p, bounds.get("upper"), budget, search) for p in document["proofs"]
    ]
    maps = graph.automorphisms(document.get("symmetries", []), budget)
    _claim(graph, claim["root"], bounds, proofs, orbits(graph.neighbours, maps))
    return Verdict("accepted", _statement(claim["root"], bounds), proofs=proofs, **about, **bounds)


def _claim(
    graph: Graph, root: str | None, bounds: dict[str, int], proofs: list[Any], orbit: dict[int, int]
) -> None:
    if not bounds:
        raise Rejected("claim", "the claim states no bound")
    roots = range(graph.size) if root is None else [graph.index[root]]
    for kind in ("upper", "lower", "tree_limit"):
        shown = [(graph.index[p["root"]], p[kind]) for p in proofs if p[kind] is not None]
        with worded(graph.labels):
            if kind == "upper" and kind in bounds:
                at_every_root(roots, orbit, shown, bounds[kind])
            elif kind in bounds:
                at_some_root(roots, orbit, shown, bounds[kind], kind)


def _statement(root: str | None, bounds: dict[str, int]) -> str:
    pi = "pi(G)" if root is None else f"pi(G, {quote(root)})"
    upper, lower, limit = (bounds.get(key) for key in ("upper", "lower", "tree_limit"))
    parts = []
    if upper and lower:
        parts.append(f"{pi} = {upper}" if lower == upper else f"{lower} <= {pi} <= {upper}")
    elif upper or lower:
        parts.append(f"{pi} <= {upper}" if upper else f"{pi} >= {lower}")
    if limit:
        parts.append(f"tree strategies prove no bound on {pi} below {limit}")
    return "; ".join(parts)
