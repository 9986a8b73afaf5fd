"""Every environment variable that the portal reads, with its default. docs/settings.md explains them."""

import math
import os

from django.core.exceptions import ImproperlyConfigured

from graph.values import web_address

DEFAULTS = {
    "TARINASTO_DATA": "",
    "DATABASE_URL": "",
    "TARINASTO_SPARQL_URL": "",
    "TARINASTO_SPARQL_UPDATE_URL": "",
    "TARINASTO_SPARQL_TIMEOUT": "5",
    "TARINASTO_SEARCH": "tantivy",
    "TARINASTO_ALLOWED_HOSTS": "",
    "TARINASTO_PROXIES": "0",
    "TARINASTO_API_RATE": "600",
    "TARINASTO_QUERY_SLOTS": "2",
    "TARINASTO_QUERY_SECONDS": "20",
    "TARINASTO_QUERY_MEGABYTES": "1024",
    "TARINASTO_QUERY_ROWS": "10000",
    "TARINASTO_TILE_URL": "",
    "TARINASTO_TILE_CREDIT": "",
    "TARINASTO_DEBUG": "0",
}


def text(name: str) -> str:
    return os.environ.get(name, "").strip() or DEFAULTS[name]


def number(name: str, *, least: float = 0) -> float:
    try:
        value = float(text(name))
    except ValueError:
        value = math.nan
    if not least <= value < math.inf:
        raise ImproperlyConfigured(f"{name} must be a number, {least:g} or more, not {text(name)!r}.")
    return value


def url(name: str) -> str:
    if text(name) and not web_address(text(name)):
        raise ImproperlyConfigured(f"{name} must be an http or https URL.")
    return text(name)
