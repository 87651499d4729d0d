"""The graphs of a batch: the lines of a graph6 stream, or the files of a folder."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import InputError
from ..graphs import Graph, graph6, load_graph
from ..tables.source import naming, read_bytes, source_name
from ..tables.text import decode

_HEADER = re.compile(r"^>>(graph6|sparse6)<< *")
_GRAPH_LINE = re.compile(rb"(>>\w+<<)?:?[?-~]+\r?\n")
_STREAMS = {".g6", ".s6", ".graph6", ".sparse6"}
_REMARKS = ("#", ">A", ">Z")  # comments, and what nauty's tools say at their start and end


@dataclass(frozen=True, slots=True)
class Item:
    """A line of a stream, or else a whole file."""

    file: str
    line: int | None = None
    text: str | None = None

    @property
    def place(self) -> str:
        name = source_name(self.file)
        return name if self.line is None else f"{name}, line {self.line}"

    def load(self) -> Graph:
        if self.text is None:
            return load_graph(Path(self.file))
        return replace(graph6.parse(self.text), name=self.text if len(self.text) <= 100 else None)


def read_items(source: str) -> list[Item]:
    """Graphs are not parsed yet, so that a bad one is reported in its turn."""
    folder = Path(source)
    if source == "-" or not folder.is_dir():
        items = _lines(source)
    else:
        try:
            files = sorted(f for f in folder.iterdir() if f.is_file() and f.name[0] != ".")
        except OSError as error:
            raise InputError(f"{source_name(source)}: {error.strerror}") from None
        items = [item for file in files for item in _in_file(file)]
    if not items:
        raise InputError(f"{source_name(source)} holds no graphs")
    return items


def _in_file(file: Path) -> list[Item]:
    try:
        if _STREAMS.intersection(suffix.lower() for suffix in file.suffixes):
            return _lines(str(file))
    except InputError:
        pass  # loading it as one graph reports the same cause
    return [Item(str(file))]


def _lines(file: str) -> list[Item]:
    lines = (_HEADER.sub("", line.strip(" \t")) for line in _text(file).split("\n"))
    return [
        Item(file, number, line)
        for number, line in enumerate(lines, 1)
        if line and not line.startswith(_REMARKS)
    ]


def _text(file: str) -> str:
    """Unlike in other text, bytes that cannot be decoded spoil only their own line."""
    with naming(file):
        data = read_bytes(file)
        try:
            return decode(data)[0]
        except InputError:
            if not _GRAPH_LINE.match(data):
                raise
            return data.decode("latin-1").replace("\r\n", "\n")
