"""Cartesian products: how they are written, and how they are built."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product

from ..errors import InputError, quoted
from .graph import MAX_LABEL, Graph, check_size

MAX_FACTORS = 16

_BOX = r"[*\u00d7\u25a1\u25fb\u25a2\u2610]"
_WORD = r"x|box|\[\]|\\(?:box|square|times)"  # graph6 and file names hold these too
_SIGN = re.compile(rf"(?i){_BOX}|(?<=\s)(?:{_WORD})(?=\s)|[()]")
_EXPONENT = rf"(?:(?:{_BOX}|{_WORD}) ?)?([0-9]{{1,30}})"
_POWER = re.compile(rf"(?i)(?:\^|\*\*) ?(?:{_EXPONENT}|[{{(]{_EXPONENT}[)}}])")
_SUPERSCRIPTS = str.maketrans({digit: f"^{n}" for n, digit in enumerate("²³⁴⁵⁶⁷⁸⁹", 2)})


def factors(spec: str) -> list[str]:
    """The text of each factor, with powers written out. The list stops just past the limit."""
    spec = _POWER.sub(lambda power: f"^{power[1] or power[2]}", spec.translate(_SUPERSCRIPTS))
    return _factors(spec, 0)


def _factors(spec: str, depth: int) -> list[str]:
    found: list[str] = []
    for term in _terms(spec):
        base, caret, exponent = (part.strip() for part in term.rpartition("^"))
        if not (caret and re.fullmatch("[1-9][0-9]{0,29}", exponent)):
            base, exponent = term.strip(), "1"
        nested = base[:1] + base[-1:] == "()" and depth < MAX_FACTORS
        inner = _factors(base[1:-1], depth + 1) if nested else [base]
        found += inner * min(int(exponent), MAX_FACTORS + 1)
        if len(found) > MAX_FACTORS:
            break
    return found[: MAX_FACTORS + 1]


def _terms(spec: str) -> Iterator[str]:
    """What stands between the product signs that are outside parentheses."""
    start = depth = 0
    for sign in _SIGN.finditer(spec):
        depth += (sign[0] == "(") - (sign[0] == ")")
        if depth == 0 and sign[0] != ")":
            yield spec[start : sign.start()]
            start = sign.end()
    yield spec[start:]


def build(spec: str, load: Callable[[str], Graph]) -> Graph:
    """The product that `spec` writes, where `load` gives the graph for a factor's text."""
    texts = factors(spec)
    if len(texts) > MAX_FACTORS:
        raise InputError(f"a product may have at most {MAX_FACTORS} factors")
    loaded: dict[str, Graph] = {}
    for count, text in enumerate(texts, 1):
        if text not in loaded:
            loaded[text] = load(text)
        check_size(math.prod(len(loaded[text].labels) for text in texts[:count]))
    if len(texts) == 1:
        return loaded[texts[0]]
    graphs = [loaded[text] for text in texts]
    name = " x ".join(graph.name or "graph" for graph in graphs)
    notes = [f"in {quoted(text)}: {note}" for text in loaded for note in loaded[text].notes]
    if _POWER.search(spec.translate(_SUPERSCRIPTS)):
        notes.append(f"took the power as the Cartesian product {quoted(name)}")
    flat = [part for graph in graphs for part in graph.factors or [graph]]
    return replace(cartesian_product(flat), name=name, notes=tuple(notes))


def cartesian_product(graphs: Iterable[Graph]) -> Graph:
    """A vertex is one from each factor, and an edge changes one coordinate along an edge."""
    graphs = tuple(graphs)
    size = math.prod(len(graph.labels) for graph in graphs)
    check_size(size, sum(size // len(graph.labels) * len(graph.edges) for graph in graphs))
    edges: list[tuple[int, int]] = []
    stride = size
    for graph in graphs:
        block, stride = stride, stride // len(graph.labels)
        starts = [high + low for high in range(0, size, block) for low in range(stride)]
        edges += [(s + u * stride, s + v * stride) for s in starts for u, v in graph.edges]
    return replace(Graph.from_edges(_labels(graphs), edges), factors=graphs)


def _labels(graphs: tuple[Graph, ...]) -> list[str]:
    if sum(max(map(len, graph.labels)) + 1 for graph in graphs) - 1 > MAX_LABEL:
        raise InputError(f"a label of the product would have over {MAX_LABEL} characters")
    labels = list(map(",".join, product(*(graph.labels for graph in graphs))))
    [(label, count)] = Counter(labels).most_common(1)
    if count > 1:
        raise InputError(
            f"two vertices of the product would have the label {quoted(label)}; rename the "
            "vertices that have commas in their labels"
        )
    return labels
