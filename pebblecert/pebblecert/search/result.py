"""What a search hands to its caller."""

from __future__ import annotations

import logging
import os
from dataclasses import dataclass, field
from typing import Any

from pebblecert_verifier import Verdict

from ..checking import NotedVerdict, graph_of
from ..graphs import Graph
from ..presenting import Presentable
from ..saving import require_certificate_name, save_certificate


class GeneratorError(RuntimeError):
    """The generator gave no certificate that the checker accepts. The message says why."""


@dataclass(frozen=True)
class Result(Presentable):
    """A certificate, with the checker's acceptance of exactly these bytes.

    It is true unless a target was missed.
    """

    verdict: Verdict
    data: bytes = field(repr=False)
    notes: tuple[str, ...] = ()
    target: int | None = None
    unsolvable: dict[str, int] | None = None  # the configuration behind `lower`
    unsolvable_root: str | None = None
    interrupted: bool = False
    failures: tuple[str, ...] = ()  # the notes that tell of a generator's crashes and faults
    graph: Graph | None = field(default=None, repr=False, compare=False)  # as it was given

    @property
    def upper(self) -> int:
        if self.verdict.upper is None:
            raise ValueError("the verdict has no upper bound")
        return self.verdict.upper

    @property
    def lower(self) -> int | None:
        return self.verdict.lower

    @property
    def closed(self) -> bool:
        """Whether the bounds meet, so that `upper` is the pebbling number."""
        return self.lower == self.upper

    @property
    def target_reached(self) -> bool | None:
        return None if self.target is None else self.upper <= self.target

    def __bool__(self) -> bool:
        return self.target_reached is not False

    @property
    def nodes(self) -> dict[str, Any]:
        """For each label, the node as it was given."""
        graph = self.graph or graph_of(self.data)
        return dict(zip(graph.labels, graph.nodes, strict=True))

    @property
    def configuration(self) -> dict[Any, int] | None:
        """`unsolvable`, with the nodes as they were given in place of their labels."""
        nodes, piles = self.nodes, self.unsolvable
        return None if piles is None else {nodes[label]: n for label, n in piles.items()}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate atomically, through gzip if the name ends in .gz.

        A stronger certificate of the graph under that name is kept beside it, with a warning.
        """
        require_certificate_name(path)
        if note := save_certificate(path, self.data, self.verdict):
            logging.getLogger("pebblecert").warning(note)

    def as_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return {
            **self.verdict.as_dict(),
            "closed": self.closed,
            "target": self.target,
            "target_reached": self.target_reached,
            "unsolvable": self.unsolvable,
            "unsolvable_root": self.unsolvable_root,
            "interrupted": self.interrupted,
            "failures": list(self.failures),
            "notes": list(self.notes),
        }

    def _checked(self) -> NotedVerdict:
        return NotedVerdict.of(self.verdict, self.data)

    def _positions(self) -> Graph | None:
        return self.graph if self.graph and self.graph.positions else None

    def _summary(self) -> list[str]:
        missed = [] if self else [f"the target {self.target} was not reached"]
        return [self.verdict.reason, *missed, self._checked().subject, *self.notes]

    def __repr__(self) -> str:
        return f"<Result {self.verdict.reason}>"
