"""Whether a certificate's graph is the one that its caption names. The checker ignores captions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .checking import graph_digest, graph_of
from .errors import InputError, quoted
from .graphs import isomorphic, names
from .graphs.graph import TooLarge, at_most


def caption_notes(about: Mapping[str, Any], data: bytes) -> tuple[str, ...]:
    """A note if the caption is a known name, and the graph is not that one in any labelling.

    `about` is the "graph" of the verdict on `data`.
    """
    if not names.is_name(about["name"]) or not _is_false(about, data):
        return ()
    return (
        f"the caption {quoted(about['name'])} is false: the certificate's graph is not that graph,"
        " nor isomorphic to it",
    )


def _is_false(about: Mapping[str, Any], data: bytes) -> bool:
    """Nothing larger than the certificate's graph is built, and only other labels cost a parse."""
    size = about["vertices"], about["edges"]
    try:
        with at_most(*size):
            named = names.named(about["name"])
    except TooLarge:
        return True
    except InputError:  # such as "cycle", which names no one graph
        return False
    if (len(named.labels), len(named.edges)) != size:
        return True
    try:
        return graph_digest(named) != about["digest"] and not isomorphic(graph_of(data), named)
    except InputError:  # an edge ends at no vertex
        return True
