"""The search behind `solvable`. It runs in a worker, and nothing that it hands back is trusted."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pebblecert_generators import Problem
from pebblecert_generators.unsolvable import refutation

from ..workers.child import cancelled


def decide(payload: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the moves, or what a proof needs beside the configuration, or nothing."""
    neighbours, piles = tuple(map(tuple, payload["neighbours"])), payload["piles"]
    problem = Problem(
        tuple(payload["labels"]), neighbours, payload["root"], t=payload["t"], cancelled=cancelled
    )
    if refutation.rule_6_suffices(problem, piles):
        yield {"proof": {}}
    elif decision := refutation.decide(problem, piles):
        moves, steps = decision
        yield {"moves": moves} if steps is None else {"proof": {"refutation": steps}}
