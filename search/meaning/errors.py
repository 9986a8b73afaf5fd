"""The error that keeps search from using meaning."""

from graph.errors import TarinastoError


class UnusableModel(TarinastoError):
    """The model cannot be fetched, converted or run. Search then works by words alone."""
