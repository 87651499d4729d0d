"""The plugin interface. Generators are untrusted: they propose, and the checker decides.

Only the names exported here are public. Importing this package loads no solver.
"""

from .interface import Case, Gap, Generator, Note, Option, Problem, Refusal, Strategy, Unsolvable

__all__ = [
    "Case",
    "Gap",
    "Generator",
    "Note",
    "Option",
    "Problem",
    "Refusal",
    "Strategy",
    "Unsolvable",
]
