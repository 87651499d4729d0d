"""Audit a published bound from the tables that come with it. Nothing here is trusted.

reading/     files -> strategies as they are written down
judging/     their faults, the repairs, and the checker's verdict on each
reporting/   the outcome as text, Markdown and JSON
"""

from .api import audit
from .findings import Finding
from .reporting.result import Audit

__all__ = ["Audit", "Finding", "audit"]
