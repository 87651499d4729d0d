"""The jobs that a coordinator hands to workers. Each depends on its payload alone."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..interface import Problem, Refusal, number
from ..unsolvable import local_search
from . import pieces
from .paths import Step
from .search import Search
from .tuning import Tuning

MAX_VERTICES = 400  # the relaxation is dense
MAX_PEBBLES = 2**20  # and in floating point
WIDE_GAP = 4  # across a narrower one, the search for a proof soon meets any configuration


def _problem(payload: dict[str, Any]) -> Problem:
    return Problem(
        tuple(payload["labels"]),
        tuple(map(tuple, payload["neighbours"])),
        payload["root"],
        time_limit=payload["seconds"],
        seed=payload["seed"],
    )


def within_reach(problem: Problem, pebbles: int) -> bool:
    return len(problem.labels) <= MAX_VERTICES and pebbles <= MAX_PEBBLES


def close_case(payload: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Search below the case at the end of "path", and yield one piece."""
    problem, pebbles = _problem(payload), int(payload["pebbles"])
    if not within_reach(problem, pebbles):
        raise Refusal(
            f"{len(problem.labels):,} vertices and {pebbles:,} pebbles are too many; the search"
            f" by cases is limited to {MAX_VERTICES} and {MAX_PEBBLES:,}"
        )
    search = Search(problem, pebbles, Tuning(), payload["allowance"])
    if payload["rows"]:
        search.relaxation.unpack(payload["rows"])
    top = search.close([Step(*step) for step in payload["path"]])
    yield {**pieces.written(search, top), "unsolvable": search.unsolvable}


def find_unsolvable(payload: dict[str, Any]) -> Iterator[list[int | str]]:
    """Yield configurations that would raise the lower bound "lower" towards "upper"."""
    problem, lower, upper = _problem(payload), int(payload["lower"]), int(payload["upper"])
    n = len(problem.labels)
    if sum(map(len, problem.neighbours)) == 2 * (n - 1):
        yield list(map(number, local_search.path_partition(problem)))
    elif within_reach(problem, upper):
        for piles in local_search.improving(problem, lower - 1, upper):
            lower = sum(piles) + 1
            yield list(piles)
        while upper - lower > WIDE_GAP and problem.time_left():  # a short branch and cut, too
            search = Search(problem, lower, Tuning(), 0.25)
            search.insists = False
            search.close([])
            if search.unsolvable is None:
                break
            lower = sum(search.unsolvable) + 1
            yield list(search.unsolvable)
