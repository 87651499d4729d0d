"""An audit as plain text or as Markdown. Both are made from the same sections."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from pebblecert_verifier.verdict import quote

from ...errors import counted, printable
from ..decimals import show
from ..findings import KINDS, STEPS, Finding
from ..outcome import Outcome

_SHOWN = 5  # lines of one section in the text report; the other reports have all
_SHOWN_OF_ROOTS = 40  # trees with another root, and roots: a referee needs their names


def _ratio(text: str) -> str:
    exact = Fraction(text)
    if exact.denominator == 1 or len(show(exact)) <= 12:
        return show(exact)
    return show(Fraction(int(exact * 10**6), 10**6)) + "..."  # cut, so never rounded up to 66


def _finding(finding: Finding) -> str:
    place = ", ".join(filter(None, (finding.file, finding.table)))
    return f"{place}: {finding.message}" if place else finding.message


def _sections(audit: Outcome) -> Iterator[tuple[str, list[str], int]]:
    """(title, lines, how many of them a terminal gets)."""
    if audit.repairs:
        yield "Repairs that the claim needs", [STEPS[step] for step in audit.repairs], len(STEPS)
    lines = []
    for step in audit.steps:
        proves = f"M/K = {_ratio(step.ratio)}, proves {step.upper}" if step.ratio else "no bound"
        lines.append(f"{STEPS[step.step]}: {proves}")
    if lines:
        yield "What the data proves, step by step", lines, len(lines)
    if len(audit.roots) > 1:
        lines = [f"{quote(root)}: {upper or 'no bound'}" for root, upper in audit.roots.items()]
        yield "At one root of each orbit", lines, _SHOWN_OF_ROOTS
    if other := audit.alternative:
        lines = [f"{other.command} proves {other.upper}"]
        if other.tree_limit and other.tree_limit > audit.claim:
            lines.append(f"no sum of tree strategies proves less than {other.tree_limit}")
        if not other.claim_proved:
            lines.append("the claim was neither proved nor refuted in the time; see --time-limit")
        elif other.upper > audit.claim:
            lines.append(f"the claim is true all the same: --target {audit.claim} proves it")
        yield "Instead", lines, len(lines)
    for kind, (title, _) in KINDS.items():
        lines = [_finding(finding) for finding in audit.findings if finding.kind == kind]
        if lines:
            most = _SHOWN_OF_ROOTS if kind == "wrong-root" else _SHOWN
            yield f"{title} ({len(lines):,})", lines, most
    read = [counted(audit.tables, "table"), audit.labels, *audit.notes]
    yield "What was read", read, 4 * _SHOWN
    if audit.skipped:
        lines = [f"{file}: {why}" for file, why in audit.skipped.items()]
        yield f"Not read as strategies ({len(lines):,})", lines, _SHOWN


def text(audit: Outcome) -> str:
    out = [f"{audit.status}: {audit.reason}"]
    for title, lines, most in _sections(audit):
        out += ["", title, *(f"  {line}" for line in lines[:most])]
        if len(lines) > most:
            out.append(f"  and {len(lines) - most:,} more; --markdown and --json list all")
    return "\n".join(map(printable, out)) + "\n"


def markdown(audit: Outcome) -> str:
    out = [f"# Audit: {audit.status}", "", _escaped(audit.reason[0].upper() + audit.reason[1:])]
    for title, lines, _ in _sections(audit):
        out += ["", f"## {title}", "", *(f"- {_escaped(line)}" for line in lines)]
    return "\n".join(out) + "\n"


def _escaped(line: str) -> str:
    """Labels and file names stay text: no markup, link, HTML or formula."""
    marked = r"[\\`*_\[\]<>&|~$#@]|^[-+=]|:(?=//)|(?<=www)\."
    line = re.sub(marked, r"\\\g<0>", printable(line.strip()))
    return re.sub(r"^(\d+)([.)] )", r"\1\\\2", line)
