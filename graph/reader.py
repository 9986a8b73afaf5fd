"""The released name of `graph.access.loader.TripleLoader`, for programs that import it."""

from graph.access.loader import Aliases
from graph.access.loader import TripleLoader as Reader

__all__ = ["Aliases", "Reader"]
