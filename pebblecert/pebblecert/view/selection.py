"""The part of a certificate that --root, --case, --strategy and --only pick."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from .cases import CasesView
from .certificate import View
from .parts import Section, listing, name


@dataclass(frozen=True)
class Selection:
    root: str | None = None
    case: int | None = None
    strategies: tuple[int, ...] = ()
    only: str | None = None  # one kind of panel of a figure

    def proofs(self, view: View) -> list[int]:
        """The proofs for the chosen root; with none chosen, all of them, the foremost first."""
        if self.root is None:
            first = view.foremost() if view.proofs else 0
            return sorted(range(len(view.proofs)), key=lambda i: i != first)
        roots = [proof["root"] for proof in view.proofs]
        loose = ",".join(part.strip() for part in self.root.strip("() ").split(","))
        label = self.root if self.root in view.index else loose
        if label not in roots:
            known = listing([name(root) for root in roots], 30) or "no root"
            if label in view.index and view.verdict.upper and view.verdict.root is None:
                cause = f"the root {name(label)} is covered by symmetry; the file has proofs for"
            else:
                cause = f"the file has no proof for the root {name(label)}, only for"
            raise InputError(f"{cause} {known}")
        return [i for i, root in enumerate(roots) if root == label]

    def sections(self, view: View, i: int, most: int | None) -> list[Section]:
        """The chosen case of proof i, or else all of that proof but its cases."""
        proof = view.proof(i)
        which = f"the proof for {proof.name(proof.root)}"
        for number in self.strategies:
            if not 1 <= number <= len(proof.strategies):
                raise InputError(
                    f"{which} has no strategy {number}; it has {len(proof.strategies)}"
                )
        wanted = self.strategies or None
        if self.case is None:
            return proof.sections(wanted, most)
        cases = len(proof.proof.get("cases", ()))
        if not 1 <= self.case <= cases:
            raise InputError(f"{which} has no case {self.case}; it has {cases}")
        for case in CasesView(proof).starting_at(self.case, wanted, most):
            return [case["section"]]
        raise InputError(f"case {self.case} comes after the fault: {view.verdict.reason}")
