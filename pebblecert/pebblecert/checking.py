"""The checker's verdict, with the demand that the claim is about a given graph."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeAlias, runtime_checkable

from pebblecert_verifier import Verdict, check
from pebblecert_verifier.graph import digest
from pebblecert_verifier.reading import parse, read_file, unpack
from pebblecert_verifier.verdict import Stop

from .errors import InputError, quoted
from .presenting import Presentable

if TYPE_CHECKING:
    from .graphs import Graph
    from .graphs.loading import GraphLike

ZIP_START = b"PK\x03\x04"


@runtime_checkable
class HasCertificate(Protocol):
    """A result or an audit."""

    @property
    def data(self) -> bytes | None: ...


CertificateLike: TypeAlias = str | os.PathLike[str] | bytes | Mapping[str, Any] | HasCertificate


class NotedVerdict(Verdict, Presentable):
    """The checker's verdict, and equal to it, with the certificate and notes on its caption.

    What this class adds is outside the trusted core, and never changes the verdict.
    """

    data: bytes = b""

    @classmethod
    def of(cls, verdict: Verdict, data: bytes = b"") -> Self:
        noted = cls(**_fields(verdict))
        noted.data = data
        return noted

    @cached_property
    def notes(self) -> tuple[str, ...]:
        if not (self.data and self.graph and self.graph["name"]):
            return ()
        from .captions import caption_notes

        return caption_notes(self.graph, self.data)

    @property
    def subject(self) -> str:
        """The roots and the graph that the claim is about. A false caption is marked."""
        if self.graph is None:
            return ""
        scope = "every root" if self.root is None else "one root"
        warning = " (a false caption: this is not that graph)" if self.notes else ""
        caption = f"{quoted(self.graph['name'])}{warning}, " if self.graph["name"] else ""
        size = f"{self.graph['vertices']} vertices, {self.graph['edges']} edges"
        return f"{scope}; {caption}{size}, digest {self.graph['digest'][:12]}"

    def as_json(self) -> dict[str, Any]:
        """The object that `verify --json` prints, without `file`."""
        return {**self.as_dict(), "notes": list(self.notes)}

    def _checked(self) -> NotedVerdict:
        return self

    def _summary(self) -> list[str]:
        return [f"{self.status}: {self.reason}", self.subject, *self.notes]

    def __eq__(self, other: object) -> bool:
        return _fields(self) == _fields(other) if isinstance(other, Verdict) else NotImplemented

    def __repr__(self) -> str:
        return repr(Verdict(**_fields(self)))


def _fields(verdict: Verdict) -> dict[str, Any]:
    return {field.name: getattr(verdict, field.name) for field in fields(Verdict)}


def verify(certificate: CertificateLike, graph: GraphLike | None = None) -> NotedVerdict:
    """Check a certificate, given as a path, as bytes, as parsed JSON or as a result that has one.

    With `graph`, the certificate's graph must be that one: equal as labelled for a claim about
    one root, and isomorphic for a claim about the whole graph.
    """
    expected = None
    if graph is not None:
        from .graphs import load_graph

        expected = load_graph(graph)
    try:
        verdict = checked(_bytes_of(certificate))
    except Stop as stop:
        return refusal(stop.status, stop.rule, stop.reason)
    return verdict if expected is None else demand_graph(verdict, expected)


def checked(data: bytes) -> NotedVerdict:
    """The verdict on the bytes of one certificate."""
    if data.startswith(ZIP_START):
        advice = "unzip it, or check all its certificates with the command `pebblecert verify`"
        return refusal("malformed", "text", f"this is a zip file, not one certificate; {advice}")
    return NotedVerdict.of(check(data), data)


def demand_graph(verdict: NotedVerdict, expected: Graph) -> NotedVerdict:
    """`verdict`, unless it accepts a claim about another graph than `expected`."""
    from .graphs import isomorphic

    if not verdict.accepted or is_about(verdict, graph_digest(expected)):
        return verdict
    same = isomorphic(graph_of(verdict.data), expected)
    if same and verdict.root is None:
        return verdict
    reason = (
        "the claim is about one root, and its graph is the one given only after relabelling"
        if same
        else "the proof holds, but its graph is not the one given, nor isomorphic to it"
    )
    return NotedVerdict.of(refusal("rejected", "graph", reason, verdict), verdict.data)


def graph_of(data: bytes) -> Graph:
    """The graph of a well-formed certificate."""
    from .graphs import Graph

    return Graph.from_json(parse(unpack(data))["graph"])


def graph_digest(graph: Graph) -> str:
    listed = graph.as_json()
    return digest(listed["vertices"], listed["edges"])


def is_about(verdict: Verdict, expected_digest: str) -> bool:
    return verdict.graph is not None and verdict.graph["digest"] == expected_digest


def refusal(status: str, rule: str, reason: str, about: Verdict | None = None) -> NotedVerdict:
    """A verdict with no bounds, on the same graph and root as `about`."""
    root, graph = (about.root, about.graph) if about is not None else (None, None)
    return NotedVerdict(status, reason, root=root, graph=graph, fault={"rule": rule})


def _bytes_of(certificate: CertificateLike) -> bytes:
    if isinstance(certificate, bytes):
        return certificate
    if isinstance(certificate, str) and '"format"' in certificate:
        raise InputError("a string is taken as a path; give a certificate's text as text.encode()")
    if isinstance(certificate, str | os.PathLike):
        return read_file(certificate)
    if isinstance(certificate, Mapping):
        return _encode(certificate)
    kind = type(certificate).__name__
    if not isinstance(certificate, HasCertificate):
        raise InputError(f"a certificate is a path, bytes, a dict or a result, not {kind}")
    if not isinstance(certificate.data, bytes):
        raise InputError(f"this {kind} holds no certificate")
    return certificate.data


def _encode(certificate: Mapping[str, Any]) -> bytes:
    from .files import compact

    try:
        return compact(dict(certificate))
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the certificate is not JSON data: {error}") from None
