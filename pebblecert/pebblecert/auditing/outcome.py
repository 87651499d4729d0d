"""What an audit answers."""

from __future__ import annotations

from dataclasses import dataclass, field

from pebblecert_verifier import Verdict

from .findings import Finding


@dataclass(frozen=True)
class Step:
    """The best that the data proves after this step and those before it."""

    step: str
    ratio: str | None  # M/K, exactly, at the worst root
    upper: int | None


@dataclass(frozen=True)
class Alternative:
    """What `pebblecert bound` proved for the same graph and root."""

    command: str
    upper: int
    tree_limit: int | None
    claim_proved: bool = False  # by that command, or with the claim as its --target


@dataclass(frozen=True)
class Outcome:
    """Every bound here comes from a certificate that the checker accepted."""

    status: str  # confirmed, repaired, unproven or false
    reason: str
    graph: str | None
    root: str | None
    claim: int
    upper: int | None  # the best bound that the data proves
    lower: int | None  # given if it contradicts the claim
    repairs: tuple[str, ...]  # the mildest steps after which the data proves the claim
    steps: tuple[Step, ...]
    roots: dict[str, int | None]  # for a whole-graph claim, the bound at one root of each orbit
    findings: tuple[Finding, ...]
    alternative: Alternative | None
    tables: int
    labels: str
    notes: tuple[str, ...]
    skipped: dict[str, str]
    verdict: Verdict | None = field(repr=False)  # on `data`
    data: bytes | None = field(repr=False)  # the certificate of `upper` and `lower`
