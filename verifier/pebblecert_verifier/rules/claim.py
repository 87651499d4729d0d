"""The claim: what the proofs at single roots add up to."""

from __future__ import annotations

from typing import List, Sequence, Tuple

from .definitions import Fault, Vector

Shown = List[Tuple[int, int]]  # a root and its bound, for each proof of the kind that is claimed


def at_every_root(roots: Sequence[int], orbit: Vector, shown: Shown, claimed: int) -> None:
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
    roots: Sequence[int], orbit: Vector, shown: Shown, claimed: int, kind: str
) -> None:
    """A lower bound or a tree limit: one root of the claim is enough."""
    concerned = {orbit[r] for r in roots}
    best = max((N for r, N in shown if orbit[r] in concerned), default=0)
    if not 1 <= claimed <= best:
        raise Fault(f"{kind} not shown", shown=best, claimed=claimed)


def two_pebbling(
    holds: bool, pi: dict[str, int], orbit: Vector, uppers: Shown, lowers: Shown
) -> None:
    """The property says that a size |C| + q(C) of 2 pi(G) + 1 puts two pebbles on any root."""
    roots, needed = range(len(orbit)), "lower" if holds else "upper"
    if needed not in pi:
        raise Fault("pi is not bounded", needed=needed)
    if holds:
        at_every_root(roots, orbit, uppers, 2 * pi["lower"] + 1)
    else:
        at_some_root(roots, orbit, lowers, 2 * pi["upper"] + 2, "witness")
