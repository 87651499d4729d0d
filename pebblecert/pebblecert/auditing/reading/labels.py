"""Match the labels of published tables to the vertices of the graph.

The matching is decided once, from the labels alone. Weights and arcs have no say in it, so no
relabelling is ever chosen because it makes a proof pass.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

from pebblecert_verifier.verdict import quote

from ...errors import InputError

SCHEMES = ("names", "from-0", "from-1")


def coordinates(label: str) -> tuple[str, ...]:
    """(v_1, v_8), ('v1', 'v8') and V1,V8 all give ("v1", "v8"). 3.0 gives ("3",)."""
    parts = re.sub(r"np\.(?:int\d*|str_)|[\s()\[\]'\"$_{}]", "", label).casefold().split(",")
    return tuple(re.sub(r"^(\d+)\.0+$", r"\1", part) for part in parts)


def _is_index(part: str) -> bool:
    return part.isascii() and part.isdigit() and len(part) < 10


class Labels:
    """The graph's labels, as coordinates along one axis for each factor of a product."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.scheme = "names"
        self._exact = {name.strip(): v for v, name in enumerate(names)}
        self._exact |= {name: v for v, name in enumerate(names)}
        points = [coordinates(name) for name in names]
        axes = [list(dict.fromkeys(axis)) for axis in zip(*points, strict=False)]
        if {len(point) for point in points} != {len(axes)} or math.prod(map(len, axes)) != len(
            set(points)
        ):
            points = [(",".join(point),) for point in points]
            axes = [list(dict.fromkeys(point[0] for point in points))]
        self._points = points
        self._vertex: dict[tuple[str, ...], int | None] = {}
        for v, point in enumerate(points):  # labels such as a and A match only as written
            self._vertex[point] = None if point in self._vertex else v
        numbered = [_by_number(axis) for axis in axes]
        self._ordered = all(numbered)
        self.axes = [ordered or axis for ordered, axis in zip(numbered, axes, strict=True)]
        self._members = [set(axis) for axis in axes]
        self._matched: dict[str, int | None] = {}

    @property
    def is_product(self) -> bool:
        return len(self.axes) > 1

    def _split(self, label: str) -> tuple[str, ...]:
        point = coordinates(label)
        return point if self.is_product else (",".join(point),)

    def _named(self, label: str) -> int | None:
        for spelling in (label, label.removeprefix("'")):  # a spreadsheet's mark for text
            if spelling in self._exact:
                return self._exact[spelling]
        return self._vertex.get(self._split(label))

    def on_axis(self, label: str, axis: int) -> bool:
        """Could this be a coordinate along that axis, under some scheme?"""
        part = ",".join(coordinates(label))
        return part in self._members[axis] or _is_index(part)

    def plausible(self, label: str) -> bool:
        """Could this be a vertex, under some scheme?"""
        if self._named(label) is not None:
            return True
        point = self._split(label)
        return len(point) == len(self.axes) and all(map(_is_index, point))

    def choose(self, labels: Iterable[str], scheme: str | None) -> str:
        """Settle how numbers are read, and return a sentence that says so."""
        labels = set(labels)
        numeric = [label for label in labels if all(map(_is_index, self._split(label)))]
        numbers = [tuple(map(int, self._split(label))) for label in numeric]
        if scheme is None and any(self._named(label) is None for label in numeric):
            scheme = self._infer([point for point in numbers if len(point) == len(self.axes)])
        self.scheme = scheme or "names"
        if self.scheme == "names":
            return "labels are the graph's own"
        first = int(self.scheme[-1])
        pairs = (
            f"{first} is {quote(axis[0])} and {first + len(axis) - 1} is {quote(axis[-1])}"
            for axis in self.axes
        )
        return f"numbers count from {first}: {'; '.join(dict.fromkeys(pairs))}"

    def _infer(self, numbers: list[tuple[int, ...]]) -> str:
        sizes = [len(axis) for axis in self.axes]
        zero = any(0 in point for point in numbers)
        last = any(k == size for point in numbers for k, size in zip(point, sizes, strict=True))
        if not numbers:
            return "names"
        if not self._ordered:
            cause = "the graph's labels have no evident order"
        elif zero and last:
            cause = "both 0 and the number of vertices occur; is this the right graph?"
        elif not zero and not last:
            cause = "neither 0 nor the number of vertices occurs"
        else:
            return "from-0" if zero else "from-1"
        raise InputError(
            f"the tables number their vertices, and it is not clear how ({cause}). "
            "Pass --labels from-0 or --labels from-1 to count along the graph's vertices, "
            "or --labels names"
        )

    def vertex(self, label: str) -> int | None:
        if label not in self._matched:
            self._matched[label] = self._match(label)
        return self._matched[label]

    def _match(self, label: str) -> int | None:
        point = self._split(label)
        if self.scheme == "names" or not all(map(_is_index, point)):
            return self._named(label)
        places = [int(part) - int(self.scheme[-1]) for part in point]
        along = list(zip(places, self.axes, strict=False))
        if len(places) != len(self.axes) or not all(0 <= k < len(axis) for k, axis in along):
            return None
        return self._vertex.get(tuple(axis[k] for k, axis in along))

    def mirror(self, neighbours: Sequence[Sequence[int]]) -> list[int] | None:
        """The swap of the two coordinates, if the graph is a square G x G."""
        if len(self.axes) != 2:
            return None
        images = [self._vertex.get(point[::-1]) for point in self._points]
        swap = [image for image in images if image is not None]
        if len(swap) == len(images) and all(
            {swap[u] for u in near} == set(neighbours[swap[v]]) for v, near in enumerate(neighbours)
        ):
            return swap
        return None


def _by_number(axis: list[str]) -> list[str] | None:
    """The labels in order, if they are one prefix and consecutive numbers, like v1 to v8."""
    found = [re.fullmatch(r"(\D*)(\d{1,9})", label) for label in axis]
    keys = sorted((match[1], int(match[2]), match[0]) for match in found if match)
    if len(keys) < len(axis):
        return None
    prefix, first, _ = keys[0]
    if all(key[:2] == (prefix, first + i) for i, key in enumerate(keys)):
        return [label for _, _, label in keys]
    return None
