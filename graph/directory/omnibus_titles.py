"""Tells an omnibus by its title, for catalogues that do not say which of their works are derived."""

from graph.directory.patterns import matches


def is_omnibus_title(title: str) -> bool:
    """Return whether a title names several works in one, as "Animal Farm / 1984" and "Boxed Set" do."""
    return matches("omnibus_titles", title)
