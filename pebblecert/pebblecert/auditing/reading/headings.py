"""What the words in a table mean: the headings of its rows and columns, and its titles."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

# A heading with words of two roles has the earlier role: "total weight" is a sum.
_WORDS = {
    "result": "bound bounds π pi runtime walltime solver threads cases",
    "ignore": "note notes comment comments remark remarks depth level distance dist degree deg",
    "sum": "sum sums total totals \u03c3 sigma combined overall average avg mean rhs ≤",
    "multiplier": "multiplier multipliers mult coefficient coefficients coef coeff factor dual "
    "multiplicity copies times \u03b1 alpha λ lambda",
    "parent": "parent parents par p pred predecessor father",
    "source": "source src from u",
    "root": "root r",
    "weight": "weight weights w wt wv z ω omega",
    "vertex": "vertex vertices node nodes child v x target to dest destination dst",
    "strategy": "strategy strategies strat tree trees subtree t s certificate matrix",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_FILLER = re.compile("of|in|for|the|id|no|nr|num|number|index|idx|name|label|function|unnamed")
_INDEX = re.compile(r"\d{1,6}|'+|[a-z]|[ivx]{2,4}")
_DIGITS = r"\d{1,30}(?:[.,/]\d{1,30})?"
_NUMBER = rf"(?<![\w.,/^])({_DIGITS})"
_UNNUMBERED = r"(?:strategy|tree|matrix|[TSwω])[ _]{0,2}(?:T_?)?"
_NAME = rf"{_UNNUMBERED}(\d{{1,6}})"
_TIMES = "[x*\u00d7·]"
_MULTIPLIER = "|".join(_WORDS["multiplier"].split())


@dataclass(frozen=True)
class Heading:
    """`role` is None for words that are not known, and "index" for none at all."""

    role: str | None
    index: str | None = None  # of the strategy that it is about


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    """w_{T_1}(v), T1 and "Weight in strategy 1" are all the weight of strategy 1."""
    text = unicodedata.normalize("NFKC", text[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    text = re.sub(r"(?<=\w)\s?\((?:[uvx](?:_?[ij])?|·)\)|^unnamed: \d+$", "", text)
    text = re.sub(r"^v\^?\+$", "parent", text)
    if len(re.findall(_NAME, text, re.IGNORECASE)) > 1 and "+" in text:
        return Heading("sum")
    words = re.findall(r"[^\W\d_]+|\d+|'+|[≤+]", text)
    first, *rest = [word for word in words if not _FILLER.fullmatch(word)] or [""]
    if not first or (first.isdigit() and not rest):
        return Heading("index", first or None)
    rest = [word for word in rest if word not in ("i", "j", "k", "v", "t")]  # as in w_i(v)
    indices = [word for word in rest if _INDEX.fullmatch(word)]
    roles = {_ROLES.get(word) for word in [first, *rest] if word == first or word not in indices}
    if "result" in roles or ("sum" in roles and _ROLES.get(first) == "sum"):
        return Heading("result" if "result" in roles else "sum")
    role = next((role for role in _WORDS if role in roles), None)
    index = "".join(indices) or None
    several = sum("'" not in index for index in indices) > 1 or roles >= {"parent", "weight"}
    if None in roles or several or (index and role in ("vertex", "source")):
        return Heading(None)
    return Heading("weight" if role == "strategy" and index else role, index)


def heads_a_list(cells: list[str]) -> bool:
    """Whether these are headings such as v and w, though a graph may have vertices so named."""
    found = [heading(cell) for cell in cells if cell]
    roles = {each.role for each in found}
    listed = "vertex" in roles and not roles.isdisjoint(("weight", "parent"))
    return listed and len(set(found)) == len(found) and sum(not each.role for each in found) < 2


@dataclass(frozen=True)
class Title:
    """What a line above a table says. Numbers are as they were written."""

    index: str | None
    roots: list[str]  # what may be the label of the root
    multiplier: str | None
    terms: dict[str, str]  # the multipliers in a formula such as 4 T_1 + T_2
    is_sum: bool
    unclear: bool  # it speaks of multipliers, and they were not made out


def title(text: str) -> Title:
    text = unicodedata.normalize("NFKC", text[:1000])

    def found(pattern: str) -> list[Any]:
        return re.findall(pattern, text, re.IGNORECASE)

    named = found(rf"(?:{_NUMBER} ?{_TIMES}? ?|\b){_NAME}\b")
    formula = len(named) > 1 and "+" in text
    multipliers = [
        *found(
            rf"(?:\b(?:{_MULTIPLIER})(?:_?\w)?|(?:with |\()weight)(?: is| of)? ?[ =:,] ?{_NUMBER}"
        ),
        *found(rf"[ (]{_TIMES} ?({_DIGITS})\)?:?$"),
        *found(rf"{_NUMBER} (?:times|copies)\b"),
        *found(rf"^[#% ]*{_NUMBER} ?{_TIMES} ?{_UNNUMBERED}\d+:?$"),
        *found(rf"^(?:{_UNNUMBERED}\d+ ?=|[=+])? ?{_NUMBER} ?{_TIMES}?$"),  # before a matrix
    ]
    single = len(multipliers) == 1 and len(named) < 2 and not found(r"\d[,;]? \d")
    speaks = multipliers or found(rf"\b(?:(?:{_MULTIPLIER})(?![a-z]).*\d|twice)")
    speaks = speaks or ([] if formula else found(rf"^[#% ]*{_NUMBER} ?{_NAME}"))
    scaled = formula and any(factor for factor, _ in named)
    return Title(
        index=named[0][1] if len(named) == 1 else None,
        roots=found(r"\b(?:root(?:ed at| vertex| is)?[ =:,_-]+(?:r ?= ?)?|r ?= ?)(\(.*?\)|\S+)"),
        multiplier=multipliers[0] if single else None,
        terms={index: factor or "1" for factor, index in named} if scaled else {},
        is_sum=text == "=" or heading(text).role == "sum",
        unclear=bool(speaks) and not single,
    )
