"""The schema.org descriptions that pages embed for search engines."""

from typing import Any

from django.http import HttpRequest

from graph.access.localized import Ref
from graph.kinds import Kind
from graph.text.values import web_address
from web.pictures import picture_url
from web.profiles import Profile

_TYPES = {
    Kind.WORK: "Book",
    Kind.AUTHOR: "Person",
    Kind.CHARACTER: "Person",
    Kind.SERIES: "BookSeries",
    Kind.PUBLISHER: "Organization",
    Kind.PLACE: "Place",
    Kind.LANGUAGE: "Language",
    Kind.ADAPTATION: "CreativeWork",
}


def without_empty(values: dict[str, Any]) -> dict[str, Any]:
    """Return the properties that have a value."""
    return {key: value for key, value in values.items() if value}


def mention(request: HttpRequest, ref: Ref) -> dict[str, Any]:
    """Return the type, name and URL with which one description refers to another thing."""
    kind = _TYPES.get(ref.entry.kind, "DefinedTerm") if ref.entry else "Thing"
    url = ref.url and request.build_absolute_uri(ref.url)
    return without_empty({"@type": kind, "name": ref.name, "url": url})


def describe(request: HttpRequest, profile: Profile, **properties: Any) -> dict[str, Any]:
    """Return the description of a page's own thing. `properties` add to the common ones, or replace them."""
    iri = profile.ref.thing.iri
    picture = picture_url(profile.ref.thing.picture, "large")
    return without_empty(
        {
            "@context": "https://schema.org",
            "@id": iri if web_address(iri) or iri.startswith("urn:") else None,
            **mention(request, profile.ref),
            "alternateName": [name.text for name in profile.other_names],
            "description": " ".join(text.text for text in profile.description),
            "image": picture and request.build_absolute_uri(picture),
            **properties,
        }
    )
