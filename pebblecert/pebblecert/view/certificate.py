"""A certificate, its verdict, and the way to each of its proofs."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

from pebblecert_verifier import Verdict, check
from pebblecert_verifier.graph import Graph
from pebblecert_verifier.limits import BASE_WORK, WORK_PER_BYTE
from pebblecert_verifier.reading import unpack
from pebblecert_verifier.shape import load
from pebblecert_verifier.verdict import Stop

from ..errors import printable
from ..graphs.graph import Graph as SimpleGraph
from .cases import CasesView
from .layout import Layout, lay_out
from .parts import Picture, count, name, statement
from .positions import Positions, placed
from .proof import ProofView, fault_place


class View:
    """Checks `data`, so that whatever is shown of it goes with the verdict on these very bytes."""

    def __init__(
        self,
        data: bytes,
        checker: Callable[[bytes], Verdict] = check,
        positions: Positions | None = None,
    ) -> None:
        self.verdict = checker(data)
        self.fault: dict[str, Any] = self.verdict.fault or {}
        self.document: dict[str, Any] = {}
        self.graph: Graph | None = None
        self.index: dict[str, int] = {}
        self.proofs: list[dict[str, Any]] = []
        self._layout: Layout | None = None
        if self.verdict.graph is not None:  # the file is well formed
            data = unpack(data)
            self.document = load(data)
            self._work = BASE_WORK + WORK_PER_BYTE * len(data)
            vertices = dict.fromkeys(self.document["graph"]["vertices"])
            self.index = {label: v for v, label in enumerate(vertices)}
            with suppress(Stop):
                self.graph = Graph(self.document["graph"])
                self.proofs = [p for p in self.document["proofs"] if p["root"] in self.index]
        self.labels = [printable(label) for label in self.index]
        self._given = None
        if positions is not None and self.index:
            self._given = placed(self.drawn, positions)

    @cached_property
    def drawn(self) -> SimpleGraph:
        """As much of the file's graph as makes sense, even if the checker refused it."""
        ends = ([self.index.get(x, -1) for x in edge] for edge in self.document["graph"]["edges"])
        edges = ((u, v) for u, v in ends if u != v and min(u, v) >= 0)
        return SimpleGraph.from_edges(self.index, edges)

    @property
    def claim(self) -> str:
        """What the file claims, whether or not it proves it."""
        claim = self.document.get("claim")
        if claim is None:
            return ""
        return statement(claim["root"], *map(claim.get, ("upper", "lower", "tree_limit")))

    @property
    def headline(self) -> str:
        if self.verdict.accepted:
            return self.claim
        if self.verdict.status == "undecided":
            return "The check did not finish"
        return "Nothing is proved by this file" if self.document else "Not a readable certificate"

    @property
    def graph_name(self) -> str:
        return printable((self.document.get("graph", {}).get("name") or "")[:200])

    def facts(self) -> list[tuple[str, str]]:
        """Exactly what was checked."""
        about = self.verdict.graph
        if about is None:
            return []
        root = self.document["claim"]["root"]
        size = f"{count(about['vertices'], 'vertex')}, {count(about['edges'], 'edge')}"
        scope = "the whole graph" if root is None else f"the root {name(root)} only"
        if symmetries := len(self.document.get("symmetries", ())):
            scope += f" ({count(len(self.proofs), 'proof')}, {count(symmetries, 'symmetry')})"
        return [
            ("Claim" if self.verdict.accepted else "Unproved claim", self.claim or "none"),
            ("About", scope),
            ("Graph", size + (f"; the file calls it “{self.graph_name}”" * bool(self.graph_name))),
            ("Graph digest", about["digest"]),
        ]

    def proved(self, i: int) -> str:
        """What the verdict says of proof i."""
        if not self.verdict.accepted:
            return ""
        shown = self.verdict.proofs[i]
        return statement(shown["root"], shown["upper"], shown["lower"], shown["tree_limit"])

    def method(self, i: int) -> str:
        proof = self.proofs[i]
        sizes = (("strategies", "strategy"), ("cases", "case"))
        parts = [count(len(proof[key]), noun) for key, noun in sizes if key in proof]
        others = (("unsolvable", "a configuration"), ("tree_limit", "a tree limit"))
        return ", ".join(parts + [text for key, text in others if key in proof])

    def foremost(self) -> int:
        """The proof to show first: the faulty one, or else the one that decides the bound."""
        if not self.verdict.accepted:
            roots = [proof["root"] for proof in self.proofs]
            return roots.index(self.fault["root"]) if self.fault.get("root") in roots else 0
        keys = ("upper", "lower", "tree_limit")
        ranks = [[int(shown[key] or 0) for key in keys] for shown in self.verdict.proofs]
        return ranks.index(max(ranks))

    def proof(self, i: int) -> ProofView:
        if self.graph is None:
            raise IndexError(i)
        proof = self.proofs[i]
        fault = self.fault if self.fault.get("root") == proof["root"] else {}
        if not 1 <= fault.get("strategy", 1) <= len(proof.get("strategies", ())):
            fault = {key: value for key, value in fault.items() if key != "strategy"}
        claimed = self.document["claim"].get("upper")
        return ProofView(self.graph, proof, claimed, self.verdict.accepted, fault, self._work)

    def layout(self, root: int | None) -> Layout:
        if self._layout is None or self._layout["kind"] == "layered":
            arc = sorted(set(fault_place(self.fault, self.index)))
            stray = len(arc) == 2 and arc[1] not in self.drawn.neighbours[arc[0]]
            strays = [(arc[0], arc[1])] if stray else []
            self._layout = lay_out(self.drawn, root or 0, strays, self._given)
        return self._layout

    def fault_picture(self) -> tuple[int | None, Picture] | None:
        """The root, and the place of the fault on the graph: within its strategy if it has one."""
        if self.verdict.accepted or not self.index:
            return None
        root = self.index.get(self.fault.get("root", self.document["claim"]["root"]))
        picture = Picture(kind="graph", title="The graph", caption="", values={})
        if self.proofs and self.proof(self.foremost()).fault:
            proof = self.proof(self.foremost())
            sections = proof.sections((), 1)
            if "case" in proof.fault and "cases" in proof.proof:
                cases = CasesView(proof).starting_at(proof.fault["case"], (), 1)
                sections = [case["section"] for case in cases]
            marked = (p for section in sections for p in section["pictures"] if "fault" in p)
            picture = next(marked, picture)
        picture["fault"] = fault_place(self.fault, self.index)
        return root, picture
