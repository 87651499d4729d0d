"""Files and folders -> grids of cells, however they were saved."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from pebblecert_verifier.verdict import quote

from ...errors import InputError
from ...tables import read_text
from . import latex

MAX_FILES = 20_000
MAX_BYTES = 32 * 2**20  # of one file
SUFFIXES = (".csv", ".tsv", ".txt", ".tex")
STANDARD_INPUT = Path("-")

Row = tuple[int, list[str]]  # a line number and its cells


@dataclass(frozen=True)
class Grid:
    """One CSV file or one tabular: rows of equal length, none of them empty."""

    file: str  # as the report names it
    path: Path
    rows: list[Row]
    decimal_mark: str | None  # the one to assume where the numbers do not show it
    is_tabular: bool = False


def find_files(paths: Iterable[Path], skipped: dict[str, str]) -> dict[Path, str]:
    """The files to read, each once and in natural order, with their names for the report."""
    paths = list(paths)
    files: dict[Path, str] = {}
    seen = 0
    for given in paths:
        if given == STANDARD_INPUT:
            files[given] = "standard input"
            continue
        if not os.path.isdir(given):
            if given.suffix.lower() in (".xlsx", ".xls", ".ods", ".pdf"):
                raise InputError(f"{given}: audit reads CSV and LaTeX; save the tables as CSV")
            files.setdefault(Path(os.path.abspath(given)), str(given))
            continue
        found = []
        for folder, folders, names in os.walk(given, onerror=_unreadable):
            folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
            found += [Path(folder, name) for name in names if not name.startswith(".")]
            seen += len(names)
            if seen > MAX_FILES:
                raise InputError(f"{given}: more than {MAX_FILES:,} files; name a smaller folder")
        for path in sorted(found, key=lambda path: natural(str(path))):
            name = str(path.relative_to(given) if len(paths) == 1 else path)
            if path.suffix.lower() in SUFFIXES and path.is_file():
                files.setdefault(Path(os.path.abspath(path)), name)
            else:
                skipped[name] = f"not a {', '.join(SUFFIXES[:-1])} or {SUFFIXES[-1]} file"
    return files


def _unreadable(error: OSError) -> None:
    raise InputError(f"{error.filename}: cannot read the folder: {error.strerror}")


def natural(text: str) -> list[str]:
    """A sort key that puts T2 before T10."""
    return [part.rjust(20, "0") if part.isdigit() else part for part in re.split(r"(\d+)", text)]


def read_grids(path: Path, file: str, notes: list[str]) -> Iterator[Grid]:
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise InputError(f"{quote(file)}: larger than {MAX_BYTES >> 20} MiB, the limit for tables")
    text, remarks = read_text("-" if path == STANDARD_INPUT else path)
    notes += remarks
    suffix = path.suffix.lower()
    if suffix == ".tex" or (suffix not in (".csv", ".tsv") and latex.is_latex(text)):
        for rows in latex.tabulars(text):
            yield Grid(file, path, _trimmed(rows, file), ".", is_tabular=True)
        return
    text = re.sub(r"\Asep=.$", "", text, flags=re.MULTILINE)
    delimiter = _delimiter(text)
    if delimiter == " ":
        cell = re.compile(r"\([^()]*\)|\S+")
        rows = [(i, cell.findall(line)) for i, line in enumerate(text.split("\n"), 1)]
    else:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, cells) for cells in reader]
        except csv.Error as error:
            raise InputError(f"{quote(file)}, line {reader.line_num}: {error}") from None
    yield Grid(file, path, _trimmed(rows, file), None if delimiter == ";" else ".")


def _delimiter(text: str) -> str:
    """Commas also stand in labels and decimals, so any other delimiter on most lines wins."""
    header = re.search(r'\bvertex"?([,;\t|]) *"?(parent|weight)', text[:4096], re.IGNORECASE)
    if header:
        return header[1]
    unquoted = re.sub(r'"[^"]*"|\([^()\n]*\)', "x", text[:65536])
    lines = [line for line in unquoted.split("\n") if line.strip() and not line.startswith("#")]
    counts = {delimiter: sum(delimiter in line for line in lines) for delimiter in "\t;|,"}
    best = max(counts, key=counts.__getitem__)
    if not counts[best]:
        return " "
    return next(mark for mark, count in counts.items() if 3 * count >= 2 * counts[best])


def _trimmed(rows: list[Row], file: str) -> list[Row]:
    """Drop empty rows and the empty columns at either side."""
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in rows]
    rows = [(line, cells) for line, cells in rows if any(cells)]
    used = {i for _, cells in rows for i, cell in enumerate(cells) if cell}
    first, end = min(used, default=0), max(used, default=0) + 1
    if len(rows) * (end - first) > MAX_BYTES:
        raise InputError(f"{quote(file)}: more than {MAX_BYTES:,} cells")
    return [(line, (cells + [""] * (end - len(cells)))[first:end]) for line, cells in rows]
