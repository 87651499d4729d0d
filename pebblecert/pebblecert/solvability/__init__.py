"""Whether one configuration is solvable: the moves, replayed, or a certificate, checked."""

from .answer import Solvability
from .deciding import solvable

__all__ = ["Solvability", "solvable"]
