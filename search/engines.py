"""Turns the value of TARINASTO_SEARCH into a Haystack connection. The settings import this module."""

from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from graph.text.values import web_address

EMBEDDED = {
    "tantivy": "search.backends.tantivy.TantivyEngine",
    "whoosh": "search.backends.whoosh.WhooshEngine",
}


def connection(choice: str) -> dict[str, Any]:
    """Return Haystack's settings for an embedded engine's name, or for a search server's URL.

    A URL with "/solr/" in its path means Solr, and any other Elasticsearch. Raises ImproperlyConfigured for
    any other value, or if the server's client package is not installed.
    """
    if choice in EMBEDDED:
        return {"ENGINE": EMBEDDED[choice], "SILENTLY_FAIL": False}
    if not web_address(choice):
        raise ImproperlyConfigured("TARINASTO_SEARCH must be tantivy, whoosh, or the URL of a search server.")
    url = urlsplit(choice)
    if "/solr/" in url.path:
        extra, client = "solr", "pysolr"
        options = {"ENGINE": "haystack.backends.solr_backend.SolrEngine", "URL": choice}
    else:
        extra = client = "elasticsearch"
        root, _, name = url.path.rstrip("/").rpartition("/")
        options = {
            "ENGINE": "haystack.backends.elasticsearch7_backend.Elasticsearch7SearchEngine",
            "URL": url._replace(path=root).geturl(),
            "INDEX_NAME": name or "tarinasto",
        }
    if not find_spec(client):
        raise ImproperlyConfigured(
            f"TARINASTO_SEARCH needs the {client} package: install Tarinasto's '{extra}' extra."
        )
    return options | {"SILENTLY_FAIL": False, "TIMEOUT": 30}
