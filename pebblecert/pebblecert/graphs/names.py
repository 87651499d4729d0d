"""Names such as `cycle:7`, `lemke x lemke` and `lemke^2`."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..errors import InputError, quoted
from . import families, products
from .graph import Graph


@dataclass(frozen=True)
class Family:
    usage: str
    build: Callable[..., Graph]
    example: str
    summary: str

    @property
    def counts(self) -> set[int]:
        """How many numbers may follow the name."""
        full = len(re.findall("[A-Z]", self.usage))
        return {0, full} if "[" in self.usage else {full}


_TABLE = (
    ("path:N", families.path, "path:5", "N vertices in a row"),
    ("cycle:N", families.cycle, "cycle:7", "N vertices in a ring"),
    ("complete:N", families.complete, "complete:5", "N vertices, all joined"),
    (
        "complete-bipartite:M,N",
        families.complete_bipartite,
        "complete-bipartite:3,3",
        "M vertices, each joined to N others",
    ),
    ("star:N", families.star, "star:4", "the centre 0 and N leaves"),
    ("wheel:N", families.wheel, "wheel:5", "the hub 0 and a rim of N vertices"),
    ("grid:M,N", families.grid, "grid:3,4", "path:M x path:N"),
    ("cube:D", families.cube, "cube:4", "the hypercube on 2^D vertices"),
    (
        "petersen[:N,K]",
        families.generalized_petersen,
        "petersen:7,2",
        "the Petersen graph, or the generalized one GP(N,K)",
    ),
    ("kneser:N,K", families.kneser, "kneser:6,2", "K-subsets of N things, joined if disjoint"),
    ("heawood", families.heawood, "heawood", "the Heawood graph, 14 vertices"),
    ("coxeter", families.coxeter, "coxeter", "the Coxeter graph, 28 vertices"),
    ("dodecahedron", families.dodecahedron, "dodecahedron", "petersen:10,2"),
    ("flower:N", families.flower, "flower:5", "the flower snark on 4N vertices, N odd"),
    ("blanusa:K", families.blanusa, "blanusa:1", "Blanusa snark 1 or 2, 18 vertices"),
    ("lemke[:K]", families.lemke, "lemke:2", "the Lemke graph, or Lemke graph 1 to 4; v1 to v8"),
    ("bruhat:N", families.bruhat, "bruhat:4", "the weak Bruhat graph on N! vertices; v1, v2, ..."),
)
FAMILIES = {re.split(r"[\[:]", row[0])[0]: Family(*row) for row in _TABLE}
_ALIASES = {
    "bipartite": "complete-bipartite",
    "generalized-petersen": "petersen",
    "hypercube": "cube",
    "blanuša": "blanusa",
}
_SYMBOLS = {"k": "complete", "c": "cycle", "q": "cube", "gp": "petersen", "j": "flower"}
_GLUED = re.compile(r"(\D+?)-?[(\[{]?(\d[\d,x-]*)[)\]}]?")  # cycle7, cycle(7), K_{3,3}


def is_name(spec: str) -> bool:
    """Whether `spec` names known families, rightly or with wrong numbers."""
    return all(_split(factor)[0] in FAMILIES for factor in products.factors(spec))


def named(spec: str) -> Graph:
    """The graph of a `spec` for which `is_name` holds."""
    return products.build(spec, _member)


def _split(factor: str) -> tuple[str, str]:
    """The family, and the text of its numbers."""
    word, _, numbers = " ".join(factor.lower().split()).partition(":")
    word = re.sub("[ _]", "-", word.strip())
    return _ALIASES.get(word, word), numbers.strip()


def _member(factor: str) -> Graph:
    word, text = _split(factor)
    family = FAMILIES[word]
    typed = quoted(f"{word}:{text}" if text else word)
    fields = [field.strip() for field in re.split("[,x:]", text)] if text else []
    whole = all(re.fullmatch("[0-9]{1,30}", field) for field in fields)
    if not whole or len(fields) not in family.counts:
        example = f" with whole numbers, such as {family.example}" if any(family.counts) else ""
        raise InputError(f"{typed} is not a graph: write {family.usage}{example}")
    numbers = [int(field) for field in fields]
    try:
        graph = family.build(*numbers)
    except InputError as error:
        raise InputError(f"{typed} ({family.usage}): {error}") from None
    return replace(graph, name=f"{word}:{','.join(map(str, numbers))}" if numbers else word)


def name_suggestion(spec: str) -> str:
    """'; did you mean ...?' for a mistyped name, or nothing. A name that is merely similar, as
    icosahedron is to dodecahedron, would lead to another graph."""
    spaced = re.sub(f"x(?={'|'.join(FAMILIES)})", " x ", spec[:200].lower())
    squared = re.sub(r"[ _-]squared?$", "^2", spaced)
    mended = [_mended(factor) for factor in products.factors(squared)]
    return f"; did you mean {quoted(' x '.join(mended), 200)}?" if all(mended) else ""


def _mended(factor: str) -> str:
    word, numbers = _split(factor)
    if glued := _GLUED.fullmatch(word):
        word, numbers = glued[1], re.sub("[,x-]+", ",", glued[2])
        word = "bipartite" if word == "k" and "," in numbers else _SYMBOLS.get(word, word)
    word = re.sub("-?(graph|snark)$", "", word)
    near = next((known for known in (*FAMILIES, *_ALIASES) if _is_typo(word, known)), "")
    near = _ALIASES.get(near, near)
    return f"{near}:{numbers}" if near and numbers else near


def _is_typo(typed: str, known: str) -> bool:
    """Whether at most one letter was added, lost, changed or moved."""

    def shortened(word: str) -> set[str]:
        return {word[:i] + word[i + 1 :] for i in range(len(word) + 1)}

    letters = re.fullmatch(r"[^\W\d]+(-[a-z]+)*", typed) is not None
    return letters and not shortened(typed).isdisjoint(shortened(known))
