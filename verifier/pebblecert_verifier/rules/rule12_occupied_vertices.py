"""Rule 12. Where the size of C is |C| + q(C), the first pebble on a vertex counts twice."""

from __future__ import annotations

from typing import Collection


def size(piles: Collection[int], occupied: bool) -> int:
    return sum(piles) + (sum(count > 0 for count in piles) if occupied else 0)


def sizes(N: int, occupied: bool) -> list[int]:
    """Those to rule out. Taking a pebble away lowers |C| + q(C) by 1 or 2."""
    return [N, N + 1] if occupied else [N]


def first_counts_twice(offered: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """An empty vertex offers two units, at half the price each, for its cheapest pebble."""
    (price, count), *others = sorted(offer for offer in offered if offer[1] > 0)
    return [(price // 2, 2), (price, count - 1), *others]
