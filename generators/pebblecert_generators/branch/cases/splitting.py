"""Choose a split.

What a relaxation gets wrong is mostly the piles that it uses and the case does not guarantee, since
only guaranteed pebbles pay for moves. So halve the largest such pile. Trying out several splits
makes proofs somewhat smaller, but takes longer than it saves.
"""

from __future__ import annotations

from ...kernels.compiler import Floats, Ints, kernel

EPSILON = 1e-5
REMOTENESS = 1.5  # how much more a pile counts for each step away from the root


@kernel
def choose(y: Floats, lo: Ints, hi: Ints, distance: Ints) -> tuple[int, int]:
    """A vertex and k with lo <= k < hi, where one case or the other loses the point y."""
    best = (-1, 0.0, -1, 0)
    for v in range(len(lo)):
        pairs = y[v] - lo[v] // 2  # beyond those guaranteed
        loose = 2 * y[v] + y[len(lo) + v] - lo[v]
        if pairs > EPSILON:
            k = min(hi[v] - 1, 2 * (lo[v] // 2 + max(1, round(pairs / 2))) - 1)
            option = 2, pairs * REMOTENESS ** distance[v], v, k
        elif loose > EPSILON:
            option = 1, loose / REMOTENESS ** distance[v], v, lo[v]
        else:  # only rounding errors leave nothing better
            option = 0, float(hi[v] - lo[v]), v, (lo[v] + hi[v] - 1) // 2
        if lo[v] < hi[v] and option > best:
            best = option
    return best[2], best[3]
