"""Reads a query as a librarian would: what it is about, what narrows it, and which books it names."""

from search.understanding.model import Correction, Filter, Leading, Reason, Understanding
from search.understanding.reader import as_typed, understand

__all__ = ["Correction", "Filter", "Leading", "Reason", "Understanding", "as_typed", "understand"]
