"""Rule 2. If the strategies add up to a.C <= M, and K N > M, then pi(G, r) <= N."""

from __future__ import annotations

from .definitions import Fault, Terms
from .rule04_cases import Box, add, excludes


def covering(r: int, N: int, box: Box, terms: Terms) -> tuple[int, int | None]:
    """A covering is a single leaf, in the first box. Return M, and K if there is one."""
    a, p, M = add(box, terms)
    K, v = min(((a[v], v) for v in range(len(a)) if v != r), default=(None, r))
    if not excludes(box, N, False, a, p, M):
        raise Fault("covering", v=v, M=M, K=K, N=N)
    return M, K
