"""What the names of files say: which belong together, to which run, and for which root."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..findings import Finding
from .labels import Labels
from .written import Written

_ROLE = re.compile(r"certificates?|certs?|weights?|edges?|arcs?|trees?", re.IGNORECASE)
_ROOT = re.compile(r"\(([^()]+)\)|root[-_= ]?([^-_ ]+)", re.IGNORECASE)


@dataclass
class Run:
    """Tables that were published to be added up."""

    name: str
    root: str | None
    tables: list[Written] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def _run_folder(path: Path) -> Path:
    """The folder of a run, whose weights and edges may lie in folders of their own."""
    return path.parent.parent if _ROLE.fullmatch(path.parent.name) else path.parent


def _key(path: Path) -> str:
    """What the two files of one strategy have in common."""
    return _ROLE.sub("", path.stem).strip("-_ .")


def _index(stem: str) -> re.Match[str] | None:
    """The number of a strategy in its file's name: after a word like cert, or else the last."""
    stem = _ROOT.sub(lambda found: " " * len(found[0]), stem)
    after_role = re.search(rf"(?:{_ROLE.pattern})[-_ ]?(\d{{1,9}})", stem, re.IGNORECASE)
    return after_role or re.search(r"(\d{1,9})\D*$", stem)


def _named_root(path: Path, labels: Labels) -> str | None:
    for name in (path.stem, _run_folder(path).name):
        for found in _ROOT.finditer(name):
            label = found[2] or found[1]
            if (found[2] or not label.isdigit()) and labels.fits(label):  # not "T1 (2).csv"
                return label
    return None


def _paired(tables: list[Written]) -> list[Written]:
    """Join each weights file to its edge file: in the same run, or else the only one so named."""
    trees: dict[str, list[Written]] = defaultdict(list)
    for table in tables:
        if table.weights is None and table.name is None:
            trees[_key(table.path)].append(table)
    joined: dict[int, Written | None] = {}
    for anywhere in (False, True):
        for table in tables:
            if table.arcs is not None or table.name is not None or id(table) in joined:
                continue
            free = [tree for tree in trees[_key(table.path)] if id(tree) not in joined]
            near = [
                tree
                for tree in free
                if anywhere or _run_folder(tree.path) == _run_folder(table.path)
            ]
            if len(near) == 1:
                tree = near[0]
                whole = replace(table, arcs=tree.arcs, path=tree.path, edge_file=tree.file)
                joined[id(table)], joined[id(tree)] = whole, None
    return [kept for table in tables if (kept := joined.get(id(table), table))]


def group(tables: list[Written], labels: Labels) -> list[Run]:
    """Files whose names differ only in a number form a run, as do the tables of one file."""
    runs: dict[tuple[Path, str, str | None, str | None], Run] = {}
    numbers: dict[int, set[int]] = defaultdict(set)
    for table in _paired(tables):
        stem = table.path.stem
        index = _index(stem) if table.name is None else None
        shown = Path(table.file).name
        if index:
            stem = f"{stem[: index.start(1)]}*{stem[index.end(1) :]}"
            own = _index(Path(shown).stem) or index
            shown = f"{shown[: own.start(1)]}*{shown[own.end(1) :]}"
        root = table.root or _named_root(table.path, labels)
        key = (_run_folder(table.path), _key(Path(stem + ".csv")), root, table.covering)
        run = runs.setdefault(key, Run(str(Path(table.file).with_name(shown)), root))
        run.tables.append(table)
        if index:
            numbers[id(run)].add(int(index[1]))
    for run in runs.values():
        _note_missing(run, sorted(numbers[id(run)]))
    return list(runs.values())


def _note_missing(run: Run, numbers: list[int]) -> None:
    if numbers and numbers[-1] - numbers[0] < 2 * len(numbers):
        for number in sorted(set(range(numbers[0], numbers[-1])) - set(numbers)):
            run.findings.append(
                Finding("missing-file", run.name, None, None, f"number {number} is missing")
            )
    if any(table.arcs is not None and table.weights is not None for table in run.tables):
        for table in run.tables:
            if table.weights is None:
                message = "has no weights to go with it; only its tree can be used"
            elif table.arcs is None:
                message = "has no edge file to go with it; its tree was worked out"
            else:
                continue
            run.findings.append(Finding("missing-file", table.file, table.name, None, message))
