import pytest

from graph import catalogue
from graph.access.localized import LocalizedCatalogue
from search.best_matches import best_matches
from tests.conftest import EXAMPLE


@pytest.fixture
def matches():
    """A function that returns the best matches of a text in the current catalogue."""
    return lambda text, restriction=None: best_matches(
        LocalizedCatalogue(catalogue.current(), "en"), text, restriction
    )


@pytest.fixture
def found(matches):
    """A function that returns the best matches in order, each as its IRI without the example prefix."""

    def names(text, restriction=None):
        entries = catalogue.current().directory.entries(matches(text, restriction).numbers)
        return [entry.iri.removeprefix(EXAMPLE) for entry in entries]

    return names
