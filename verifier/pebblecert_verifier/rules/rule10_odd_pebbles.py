"""Rule 10. Pairs-only vertices and relays add a term p.(C mod 2) to an inequality."""

from __future__ import annotations

from typing import Iterable

from .definitions import Fault, Inequality, Vector, dot


def pairs_only(parent: Vector, listed: list[int]) -> set[int]:
    """Test the vertices of Q, and return it."""
    Q = set(listed)
    if len(Q) < len(listed):
        raise Fault("pairs-only twice", listed=listed)
    no_tips = Q.difference(parent) | Q.intersection(parent.values())
    if no_tips:
        raise Fault("pairs-only is no tip", v=min(no_tips))
    return Q


def keeps_parity(Q: set[int], effect: Vector, but: Iterable[int] = ()) -> None:
    for v in Q.intersection(effect).difference(but):
        if effect[v] % 2:
            raise Fault("parity changes", v=v, change=effect[v])


def with_odd_pebbles(
    w: Vector, b: int, n: Vector, Q: set[int], relays: list[tuple[list[int], Vector]]
) -> Inequality:
    """Test the relays (S, F), and follow the lemma's three steps from rule 8's b and n."""
    p = {v: -w[v] for v in Q}
    b += sum(p.values())
    taken: set[int] = set()
    for listed, F in relays:
        S = set(listed)
        if not S or len(S) < len(listed) or S & taken:
            raise Fault("relay's vertices", listed=listed)
        taken |= S
        keeps_parity(Q, F, but=S)
        g = dot(w, F) + sum(w[v] for v in S & Q)
        for v in S:
            if F.get(v) != -1:
                raise Fault("relay does not take one", v=v)
            p[v] = p.get(v, 0) + g
        if g < 0:
            raise Fault("negative gain", v=min(S), g=g)
        b += g * (len(S) - 1)
        for v in F.keys() - S:
            n[v] = n.get(v, 0) + max(0, -F[v])
    P = {v: n[v] + (n[v] % 2 if v in taken else 0) for v in n if n[v] > 0}
    return Inequality(w, p, b, P)


def offers(lo: int, hi: int, a: int, p: int) -> list[tuple[int, int]]:
    """The pebbles that one vertex offers at a leaf, as (price, number)."""
    W, d = hi - lo, -p if lo % 2 else p
    if W % 2:
        return [(a + d, 1), (a, W - 1)]
    if W > 0 and d < 0:
        return [(a + d, 1), (a, W - 2), (a - d, 1)]
    return [(a, W)]
