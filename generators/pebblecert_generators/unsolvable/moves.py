"""Turn a multiset of moves into a sequence that can be played, as in the proof of rule 3."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

Move = tuple[int, int, int]  # from, to, how often


def in_order(counts: Mapping[tuple[int, int], int], spare: Sequence[int]) -> list[Move]:
    """Order moves whose effect leaves `spare` nowhere negative, and drop those not needed."""
    senders: list[dict[int, int]] = [{} for _ in spare]
    for (u, v), count in counts.items():
        if count:
            senders[v][u] = count
    debt, moves = [-count for count in spare], []
    for v in reversed(_cancel_cycles(senders)):
        for u, count in senders[v].items():
            if (needed := min(count, debt[v])) > 0:
                moves.append((u, v, needed))
                debt[v] -= needed
                debt[u] += 2 * needed
    return moves[::-1]


def _cancel_cycles(senders: list[dict[int, int]]) -> list[int]:
    """Delete directed cycles until there is none. Return the vertices in topological order."""
    while True:
        try:
            return list(TopologicalSorter(dict(enumerate(senders))).static_order())
        except CycleError as error:
            cycle = list(pairwise(error.args[1]))
            least = min(senders[v][u] for u, v in cycle)
            for u, v in cycle:
                senders[v][u] -= least
                if not senders[v][u]:
                    del senders[v][u]
