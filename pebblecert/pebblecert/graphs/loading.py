"""The way in: a name, a file, standard input or a networkx graph."""

from __future__ import annotations

import os
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import InputError, quoted, suggestion
from . import names
from .building import Builder
from .graph import Graph, check_size, connected, label_of

if TYPE_CHECKING:
    import networkx

GraphLike: TypeAlias = "str | os.PathLike[str] | networkx.Graph[Any] | Graph"


def load_graph(spec: GraphLike, format: str | None = None) -> Graph:
    """A simple connected graph, or an InputError that says why there is none.

    `spec` is a name such as "cube:4", a file, "-" for standard input, or a networkx graph.
    `format` settles how a file is read; so does a prefix, as in "matrix:table.csv".
    """
    if isinstance(spec, Graph):
        return connected(spec)
    if isinstance(spec, str) and format is None and names.is_name(spec):
        graph = names.named(spec)
        if os.path.isfile(spec):
            note = f"took {quoted(spec)} as a name; for the file, write {quoted('./' + spec)}"
            return replace(graph, notes=(note,))
        return graph
    if isinstance(spec, str | os.PathLike):
        return _from_file(spec, format)
    module = sys.modules.get("networkx")  # whoever has such a graph has imported it
    if module is not None and isinstance(spec, module.Graph):
        return _from_networkx(spec)
    raise InputError(
        f"expected a graph's name, a path or a networkx graph, not {type(spec).__name__}"
    )


def _from_file(path: str | os.PathLike[str], format: str | None) -> Graph:
    from . import formats

    if isinstance(path, str) and not os.path.exists(path):
        prefix, colon, rest = path.partition(":")
        if colon and prefix in formats.FORMATS and format in (None, prefix):
            path, format = rest, prefix
    if path != "-" and not os.path.exists(path):
        raise InputError(_not_found(path, may_be_name=format is None))
    return formats.read(path, format)


def _not_found(path: str | os.PathLike[str], may_be_name: bool) -> str:
    folder, file = os.path.split(os.fspath(path))
    try:
        beside = os.listdir(folder or ".")[:5000]
    except (OSError, ValueError):
        beside = []
    if not isinstance(path, str) or not may_be_name or folder or "." in file:
        return f"there is no file {quoted(os.fspath(path), 400)}{suggestion(file, beside)}"
    hint = names.name_suggestion(path) or suggestion(file, beside)
    hint = hint or "; `pebblecert graphs` lists the names"
    return f"{quoted(path)} is neither a file nor a graph's name{hint}"


def _from_networkx(source: networkx.Graph[Any]) -> Graph:
    check_size(len(source))
    builder = Builder(str(source.name).encode(errors="replace").decode() or None)
    builder.directed = source.is_directed()
    labels = {node: label_of(node) for node in source}
    owners: dict[str, object] = {}
    for node, label in labels.items():
        if label in owners:
            raise InputError(
                f"the nodes {owners[label]!r} and {node!r} would both have the label "
                f"{quoted(label)}; rename one of them"
            )
        owners[label] = node
        builder.vertex(label)
    for u, v, weight in source.edges(data="weight", default=1):
        builder.edge(labels[u], labels[v])
        if str(weight) not in ("1", "1.0"):
            builder.note("ignored the edge weights")
    return replace(builder.graph(), objects=tuple(labels))
