"""What a search hands to its caller."""

from __future__ import annotations

import logging
import os
from dataclasses import dataclass, field
from typing import Any

from pebblecert_verifier import Verdict

from ..saving import require_certificate_name, save_certificate


class GeneratorError(RuntimeError):
    """The generator gave no certificate that the checker accepts. The message says why."""


@dataclass(frozen=True)
class Result:
    """A certificate, with the checker's acceptance of exactly these bytes."""

    verdict: Verdict
    data: bytes = field(repr=False)
    notes: tuple[str, ...] = ()
    target: int | None = None
    unsolvable: dict[str, int] | None = None  # the configuration behind `lower`
    unsolvable_root: str | None = None
    interrupted: bool = False
    failures: tuple[str, ...] = ()  # the notes that tell of a generator's crashes and faults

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

    def __repr__(self) -> str:
        return f"<Result {self.verdict.reason}>"
