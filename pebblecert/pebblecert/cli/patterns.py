"""Patterns such as certificates/*.json, which the shells of Windows leave to the program."""

from __future__ import annotations

import os
from collections.abc import Iterable


def expand(files: Iterable[str]) -> list[str]:
    """Each pattern's files in order. A file's own name, or a pattern with no match, stays."""
    return [match for file in files for match in _matches(file) or [file]]


def _matches(file: str) -> list[str]:
    if os.path.lexists(file) or "\0" in file:
        return []
    import glob

    return sorted(glob.glob(os.path.expanduser(file)))
