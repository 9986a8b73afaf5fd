"""What the base template needs on every page."""

import re
from contextlib import suppress
from functools import partial
from typing import Any

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest
from django.utils.translation import get_language

from graph import catalogue
from graph.text.languages import PORTAL_LANGUAGES
from portal.navigation import empty_sections

_TRACKER = re.compile(r"utm_\w+|fbclid|gclid")
_LOCALES = {"fi": "fi_FI", "sv": "sv_FI", "en": "en_GB"}


def site(request: HttpRequest) -> dict[str, Any]:
    """Give templates the site's origin, the current language and section, and this page in each language."""
    # Error pages are drawn with this too, so nothing here may fail.
    origin = ""
    is_demo = False
    with suppress(DisallowedHost):
        origin = f"{request.scheme}://{request.get_host()}"
    with suppress(Exception):
        is_demo = catalogue.current().manifest.demo
    path = request.get_full_path().partition("?")[0]
    language, _, rest = path[1:].partition("/")
    if language not in PORTAL_LANGUAGES:
        rest = ""
    query = request.GET.copy()
    for name in request.GET:
        # Trackers and "page=1" would give one page many canonical addresses.
        if _TRACKER.fullmatch(name) or (name.endswith("page") and query[name] == "1"):
            del query[name]
    return {
        "origin": origin,
        "is_demo": is_demo,
        "empty_sections": partial(empty_sections, request),
        "language": get_language(),
        "locale": _LOCALES.get(get_language() or ""),
        "languages": settings.LANGUAGES,
        "section": rest.partition("/")[0],
        # A thing's page replaces these, since its slug differs by language.
        "translated_paths": {code: f"/{code}/{rest}" for code in PORTAL_LANGUAGES},
        "query_suffix": f"?{query.urlencode()}" if query else "",
    }
