"""What the steps of repair prove of the claim, and the status that follows."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pebblecert_verifier import Verdict
from pebblecert_verifier.verdict import quote

from ...errors import counted
from ..findings import STEPS, Finding
from ..outcome import Step
from ..reading.labels import Labels
from .claims import Scope, Unsolvable, certify
from .evidence import Evidence
from .repairs import Covering, best_coverings

_PILES = 12  # of a counterexample, in the reason


class Proof(NamedTuple):
    """A covering for each orbit of the claim, and the bound that the checker accepted."""

    coverings: list[Covering]
    upper: int

    @property
    def repairs(self) -> tuple[str, ...]:
        return tuple(step for step in STEPS if any(step in c.repairs for c in self.coverings))


def try_steps(
    scope: Scope, evidence: Evidence
) -> tuple[list[Step], list[Proof], list[Covering | None]]:
    """What each step proves of the claim, its proofs, and in the end the best of each orbit."""
    roots = sorted({tree.root for run in evidence.runs for tree in run} & scope.concerned)
    by_root = [best_coverings(scope.graph, root, evidence.runs) for root in roots]
    steps, proofs, known = [], [], list[Covering]()
    for step in STEPS:
        if not any(step in found for found in by_root):
            continue
        known += [covering for found in by_root if (covering := found.get(step))]
        coverings = [covering for covering in scope.best(known) if covering]
        if len(coverings) < len(scope.orbits):
            steps.append(Step(step, None, None))
            continue
        _, verdict = scope.certify(coverings)
        steps.append(Step(step, str(max(c.ratio for c in coverings)), verdict.upper))
        proofs.append(Proof(coverings, verdict.upper or 0))
    return steps, proofs, scope.best(known)


def bounds_by_orbit(scope: Scope, best: list[Covering | None]) -> dict[str, int | None]:
    graph = scope.graph
    return {
        graph.labels[orbit[0]]: certify(graph, found.root, [found])[1].upper if found else None
        for orbit, found in zip(scope.orbits, best, strict=True)
        if scope.root is None
    }


def gaps(scope: Scope, evidence: Evidence, best: list[Covering | None]) -> Iterator[Finding]:
    """Why an orbit of roots has no bound."""
    names = scope.graph.labels
    reached: dict[int, set[int]] = {}
    for tree in (tree for run in evidence.runs for tree in run):
        reached.setdefault(tree.root, {tree.root}).update(tree.parent)
    for orbit, found in zip(scope.orbits, best, strict=True):
        if found:
            continue
        candidates = orbit if scope.root is None else [scope.root, *orbit]
        root = max(candidates, key=lambda v: len(reached.get(v, ())))
        if root not in reached:
            message = f"no tree is rooted at {quote(names[root])}, or at a vertex symmetric to it"
            yield Finding("no-data", None, None, names[root], message)
            continue
        for v, name in enumerate(names):
            if v not in reached[root]:
                message = f"{quote(name)} is in no tree that is rooted at {quote(names[root])}"
                yield Finding("uncovered", None, None, name, message)


def status_and_reason(
    scope: Scope,
    claim: int,
    enough: Proof | None,
    verdict: Verdict | None,
    findings: list[Finding],
    counterexample: Unsolvable | None,
) -> tuple[str, str]:
    pi = "pi(G)" if scope.root is None else f"pi(G, {quote(scope.graph.labels[scope.root])})"
    upper = verdict.upper if verdict else None
    if counterexample:
        lower, cause = counterexample.lower, _why_unsolvable(scope, counterexample)
        return "false", f"{pi} >= {lower}, so it is not at most {claim}: {cause}"
    if enough:
        better = f"; at best it proves {upper}" if upper and upper < claim else ""
        if not enough.repairs:
            return "confirmed", f"the data as published proves {pi} <= {claim}{better}"
        repairs = counted(len(enough.repairs), "kind of repair", "kinds of repair")
        return "repaired", f"the data proves {pi} <= {claim} after {repairs}{better}"
    kinds = [finding.kind for finding in findings]
    causes = []
    if "wrong-root" in kinds:
        causes.append(
            counted(kinds.count("wrong-root"), "tree has", "trees have") + " another root"
        )
    if "no-data" in kinds and scope.root is None:
        bare = counted(kinds.count("no-data"), "orbit of roots has", "orbits of roots have")
        causes.append(f"{bare} no tree (--root audits one root)")
    elif "no-data" in kinds:
        causes.append("no tree has this root")
    if "uncovered" in kinds:
        causes.append("the trees of a root do not reach every vertex")
        if _mirror_would_cover(scope, findings):
            causes.append("with their mirror images they do (--mirror adds them)")
    if upper:
        causes.append(f"the best weights on the trees prove {upper}")
    return "unproven", f"these files do not prove {pi} <= {claim}: {'; '.join(causes)}"


def _why_unsolvable(scope: Scope, unsolvable: Unsolvable) -> str:
    graph, piles = scope.graph, unsolvable.piles
    if len(piles) == len(graph.labels) - 1 == sum(piles.values()):
        return "one pebble on every vertex but the root cannot move"
    if len(piles) == 1:
        far = graph.distances(graph.vertex(unsolvable.root))[graph.vertex(*piles)]
        return f"{unsolvable.lower - 1} pebbles at distance {far} do not reach the root"
    shown = [f"{n} on {quote(label)}" for label, n in piles.items()]
    more = f" and {len(shown) - _PILES} more piles" * (len(shown) > _PILES)
    return f"no moves reach {quote(unsolvable.root)} from {', '.join(shown[:_PILES])}{more}"


def _mirror_would_cover(scope: Scope, findings: list[Finding]) -> bool:
    names = scope.graph.labels
    swap = Labels(scope.graph).mirror()
    if swap is None or scope.root is None or swap[scope.root] != scope.root:
        return False
    missed = {finding.vertex for finding in findings if finding.kind == "uncovered"}
    return not any(name in missed and names[swap[v]] in missed for v, name in enumerate(names))
