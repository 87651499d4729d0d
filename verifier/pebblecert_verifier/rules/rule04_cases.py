"""Rule 4. If every case of a tree of splits is closed, no unsolvable C has size N."""

from __future__ import annotations

from typing import NamedTuple

from .definitions import Fault, Terms
from .rule10_odd_pebbles import offers
from .rule12_occupied_vertices import first_counts_twice, size


class Split(NamedTuple):
    """A split on the way to the present case, with the range that v had before it."""

    v: int
    k: int
    lo: int
    hi: int
    second: bool  # whether the way goes through the second case


class Box:
    """The box lo <= C <= hi of the present case, as the tree is walked in preorder."""

    def __init__(self, hi: list[int]) -> None:
        self.lo, self.hi = [0] * len(hi), hi
        self.path: list[Split] = []
        self.finished = False

    def split(self, v: int, k: int) -> None:
        """Enter the first case, C(v) >= k + 1."""
        if not self.lo[v] <= k < self.hi[v]:
            raise Fault("split divides nothing", v=v, k=k, lo=self.lo[v], hi=self.hi[v])
        self.path.append(Split(v, k, self.lo[v], self.hi[v], second=False))
        self.lo[v] = k + 1

    def advance(self) -> None:
        """Leave a closed case for the nearest second case, C(v) <= k, that is still to come."""
        while self.path:
            v, k, lo, hi, second = self.path.pop()
            self.lo[v], self.hi[v] = lo, hi
            if not second:
                self.path.append(Split(v, k, lo, hi, second=True))
                self.hi[v] = k
                return
        self.finished = True

    def expect_a_case(self) -> None:
        if self.finished:
            raise Fault("extra case")

    def expect_no_case(self) -> None:
        if not self.finished:
            raise Fault("missing case", path=self.path)


def add(box: Box, terms: Terms) -> tuple[list[int], list[int], int]:
    """Add multiples of inequalities that hold in the box, to get a.C + p.(C mod 2) <= b."""
    a, p, b = [0] * len(box.lo), [0] * len(box.lo), 0
    for i, (m, term) in enumerate(terms):
        if m < 0:
            raise Fault("negative multiplier", term=i)
        for v, count in term.P.items():
            if box.lo[v] < count:
                raise Fault("needs not met", term=i, v=v, count=count, lo=box.lo[v])
        for v, x in term.w.items():
            a[v] += m * x
        for v, x in term.p.items():
            p[v] += m * x
        b += m * term.b
    return a, p, b


def cheapest(
    box: Box, N: int, occupied: bool, a: list[int], p: list[int]
) -> tuple[int, list[int]] | None:
    """Fill the box from lo up to size N, the cheapest units first. Return the total and the piles.

    No C of size N in the box has a smaller a.C + p.(C mod 2). None means there is no such C.
    """
    C, left = list(box.lo), N - size(box.lo, occupied)
    if left < 0:
        return None
    total, market = 0, []
    for v, (lo, hi) in enumerate(zip(box.lo, box.hi)):
        total += a[v] * lo + p[v] * (lo % 2)
        offered = offers(lo, hi, a[v], p[v])
        if occupied and lo == 0 < hi:
            offered = first_counts_twice(offered)
        for price, count in offered:
            market.append((price, v, count))
    for price, v, count in sorted(market):
        bought = min(left, count)
        C[v] += bought
        total += price * bought
        left -= bought
        if left == 0:
            return total, C
    return None


def excludes(box: Box, N: int, occupied: bool, a: list[int], p: list[int], b: int) -> bool:
    """The test of a leaf: no C of size N in the box has a.C + p.(C mod 2) <= b."""
    least = cheapest(box, N, occupied, a, p)
    return least is None or least[0] > b
