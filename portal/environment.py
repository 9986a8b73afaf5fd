"""Every environment variable that the portal reads, with its default. docs/settings.md explains them."""

import math
import os
from importlib.util import find_spec
from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

from graph.text.values import web_address

DEFAULTS = {
    "TARINASTO_DATA": "",
    "DATABASE_URL": "",
    "TARINASTO_SPARQL_URL": "",
    "TARINASTO_SPARQL_UPDATE_URL": "",
    "TARINASTO_SPARQL_TIMEOUT": "5",
    "TARINASTO_CACHE_URL": "",
    "TARINASTO_SEARCH": "tantivy",
    "TARINASTO_ENCODER": "",
    "TARINASTO_ALLOWED_HOSTS": "",
    "TARINASTO_PROXIES": "0",
    "TARINASTO_API_RATE": "600",
    "TARINASTO_PUBLIC_URL": "",
    "TARINASTO_MAIL_URL": "",
    "TARINASTO_MAIL_FROM": "",
    "TARINASTO_SKOSMOS_URL": "",
    "TARINASTO_SKOSMOS_SUBJECTS": "kauno yso slm",
    "TARINASTO_SKOSMOS_PLACES": "yso-paikat",
    "TARINASTO_QUERY_SLOTS": "2",
    "TARINASTO_QUERY_SECONDS": "20",
    "TARINASTO_QUERY_MEGABYTES": "1024",
    "TARINASTO_QUERY_ROWS": "10000",
    "TARINASTO_TILE_URL": "",
    "TARINASTO_TILE_CREDIT": "",
    "TARINASTO_LOG_REQUESTS": "0",
    "TARINASTO_DEBUG": "0",
}


def text(name: str) -> str:
    """Return a variable's value, or its default if it is unset or blank."""
    return os.environ.get(name, "").strip() or DEFAULTS[name]


def number(name: str, *, least: float = 0) -> float:
    """Return a variable as a finite number that is no less than `least`, or raise ImproperlyConfigured."""
    try:
        value = float(text(name))
    except ValueError:
        value = math.nan
    if not least <= value < math.inf:
        raise ImproperlyConfigured(f"{name} must be a number, {least:g} or more, not {text(name)!r}.")
    return value


def url(name: str) -> str:
    """Return a variable that must be empty or an http or https URL."""
    if text(name) and not web_address(text(name)):
        raise ImproperlyConfigured(f"{name} must be an http or https URL.")
    return text(name)


def require(name: str, package: str, extra: str) -> None:
    """Raise ImproperlyConfigured if the optional package that a variable needs is not installed."""
    if not find_spec(package):
        raise ImproperlyConfigured(
            f"{name} needs the {package} package: install Tarinasto's '{extra}' extra."
        )


def cache_server(name: str) -> dict[str, Any]:
    """Return an entry for Django's CACHES, from a variable that holds a Redis URL."""
    require(name, "redis", "redis")
    from redis.connection import parse_url

    try:
        parse_url(text(name))  # type: ignore[no-untyped-call]
    except ValueError:  # Its message may quote a part of the password.
        raise ImproperlyConfigured(
            f"{name} must look like redis://:password@host:6379/0, rediss:// or unix://."
        ) from None
    return {
        "BACKEND": "portal.cache.SharedCache",
        "LOCATION": text(name),
        "KEY_PREFIX": "tarinasto",
        "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
    }


def mail_server(name: str) -> dict[str, Any]:
    """Return Django's EMAIL_* settings, from a variable that holds an SMTP URL."""
    ports = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
    malformed = ImproperlyConfigured(
        f"{name} must look like smtp+tls://user:password@host:587, smtps:// or smtp://."
    )
    try:
        parts = urlsplit(text(name))
        port = parts.port or ports.get(parts.scheme)
    except ValueError:
        raise malformed from None
    if parts.scheme not in ports or not parts.hostname:
        raise malformed
    return {
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtps",
    }
