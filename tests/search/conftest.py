import pytest
from haystack import connections

from search import engines


@pytest.fixture
def use_engine(settings):
    """A function that switches the search engine, as TARINASTO_SEARCH would."""
    before = connections.connections_info

    def use(choice):
        settings.HAYSTACK_CONNECTIONS = connections.connections_info = {"default": engines.connection(choice)}
        settings.SEARCH_ENGINE = choice
        connections.reload("default")

    yield use
    connections.connections_info = settings.HAYSTACK_CONNECTIONS = before
    connections.reload("default")


@pytest.fixture(params=list(engines.EMBEDDED))
def engine(request, use_engine):
    """Runs a test once on each embedded engine."""
    use_engine(request.param)
    return request.param


@pytest.fixture
def search_api(client):
    """A function that searches through the API, and returns the JSON."""

    def get(q="", **parameters):
        response = client.get("/api/v1/search/", {"q": q, "lang": "en", "page_size": 100, **parameters})
        assert response.status_code == 200, response.content
        return response.json()

    return get


@pytest.fixture
def hit_labels(search_api):
    """A function that searches, and returns the labels of the hits in order."""
    return lambda q="", **parameters: [hit["label"] for hit in search_api(q, **parameters)["results"]]
