"""The jobs that a coordinator hands to workers. Each depends on its payload alone."""

from __future__ import annotations

from ..interface import Case, Found, Gap, Problem, Refusal, Unsolvable
from ..unsolvable import local_search
from . import pieces
from .paths import Step
from .search import Search
from .tuning import Tuning

MAX_VERTICES = 400  # the relaxation is dense
MAX_PEBBLES = 2**20  # and in floating point


def within_reach(problem: Problem, pebbles: int) -> bool:
    return len(problem.labels) <= MAX_VERTICES and pebbles <= MAX_PEBBLES


def close_case(problem: Problem, case: Case) -> Found:
    """Search below the case, and yield one piece."""
    pebbles = case.pebbles
    if not within_reach(problem, pebbles):
        raise Refusal(
            f"{len(problem.labels):,} vertices and {pebbles:,} pebbles are too many; the search"
            f" by cases is limited to {MAX_VERTICES} and {MAX_PEBBLES:,}"
        )
    search = Search(problem, pebbles, Tuning(), case.allowance)
    if case.hint:
        search.relaxation.unpack(case.hint)
    piece = pieces.written(search, search.close([Step(*step) for step in case.path]))
    if search.unsolvable:
        yield Unsolvable(search.unsolvable)
    for entry in piece["cases"]:
        if "open" in entry:
            entry["open"]["hint"] = entry["open"].pop("rows")
    yield piece


def find_unsolvable(problem: Problem, gap: Gap) -> Found:
    if sum(map(len, problem.neighbours)) == 2 * (len(problem.labels) - 1):
        yield Unsolvable(local_search.path_partition(problem))
    elif within_reach(problem, gap.upper):
        yield from map(Unsolvable, local_search.improving(problem, gap.lower - 1, gap.upper))
