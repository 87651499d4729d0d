"""What `show`, `export` and `bundle` share."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from pebblecert_verifier.limits import MAX_BYTES
from pebblecert_verifier.reading import read
from pebblecert_verifier.verdict import Stop

from ..errors import InputError

Certificate = Annotated[
    str, typer.Argument(metavar="FILE", help="A certificate; - is standard input.")
]
ProofRoot = Annotated[
    str | None,
    typer.Option("--root", metavar="R", help="The proof for this root, if there are several."),
]
CaseNumber = Annotated[
    int | None, typer.Option("--case", metavar="N", help="One case of a proof by cases.")
]
ProofNumber = Annotated[
    int | None,
    typer.Option("--proof", metavar="N", help="The Nth proof of the file, if a root has several."),
]
StepNumber = Annotated[
    int | None, typer.Option("--step", metavar="N", help="One step of a refutation.")
]
Strategies = Annotated[
    list[int] | None,
    typer.Option("--strategy", metavar="N", help="Only this strategy, and the sum. Repeatable."),
]


def read_certificate(file: str) -> bytes:
    try:
        if file == "-":
            return read(sys.stdin.buffer, MAX_BYTES)
        with open(file, "rb") as stream:
            return read(stream, MAX_BYTES)
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    except Stop as stop:
        raise InputError(f"{file}: {stop.reason}") from None


def spare(files: list[str], output: Path) -> None:
    """Refuse to write over one of the certificates."""
    for file in files:
        if output.exists() and Path(file).exists() and output.samefile(file):
            raise InputError(f"-o would overwrite the certificate {file}")
