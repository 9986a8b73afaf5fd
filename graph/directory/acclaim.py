"""Tells the subjects that vouch for a book's standing, such as "classics", from those that describe it."""

from graph.directory.patterns import matches


def is_acclaim(name: str) -> bool:
    """Return whether a subject's name says that its books are widely known."""
    return matches("acclaim", name)
