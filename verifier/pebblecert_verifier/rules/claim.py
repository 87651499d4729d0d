"""The claim. `shown` lists a root and a number for each proof of the kind that is claimed."""

from __future__ import annotations

from typing import Sequence

from .definitions import Fault, Vector


def at_every_root(
    roots: Sequence[int], orbit: Vector, shown: list[tuple[int, int]], claimed: int
) -> None:
    """An upper bound: each root of the claim is in the orbit of a proof that shows as much."""
    best: Vector = {}
    for r, N in shown:
        best[orbit[r]] = min(N, best.get(orbit[r], N))
    for r in roots:
        if orbit[r] not in best:
            raise Fault("root without proof", v=r)
        if best[orbit[r]] > claimed:
            raise Fault("upper bound not shown", v=r, shown=best[orbit[r]], claimed=claimed)


def at_some_root(
    roots: Sequence[int], orbit: Vector, shown: list[tuple[int, int]], claimed: int, kind: str
) -> None:
    """A lower bound or a tree limit: one root of the claim is enough."""
    concerned = {orbit[r] for r in roots}
    best = max((N for r, N in shown if orbit[r] in concerned), default=0)
    if not 1 <= claimed <= best:
        raise Fault(f"{kind} not shown", shown=best, claimed=claimed)
