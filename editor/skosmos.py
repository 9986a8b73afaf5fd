"""Look up concepts in a Skosmos REST service, such as Finto. The editor also works without one."""

import json
import logging
import time
from typing import Any, NamedTuple

import pyoxigraph
from django.conf import settings

from graph import vocabulary as v
from graph.errors import BadInput
from graph.rdf.terms import Text, from_node, is_iri
from graph.runtime.http_client import HttpClient, RequestFailed

TIMEOUT = 1.5
# After a failure the service is left alone for this long, so that typing does not wait for it.
REST_SECONDS = 30.0
MAX_BYTES = 2_000_000
MAX_HITS = 8
MAX_LABEL = 300

logger = logging.getLogger(__name__)
# For each address, the time before which the service is not asked again.
_resting_until: dict[str, float] = {}


class Unavailable(Exception):
    """No service is configured, or it gave no usable answer."""


class Hit(NamedTuple):
    """A concept that the service suggests. `broader` has the labels of its parents."""

    iri: str
    label: str
    vocabulary: str
    broader: list[str]


def _get(path: str, **parameters: object) -> bytes:
    base_url = settings.SKOSMOS_URL
    if not base_url or time.monotonic() < _resting_until.get(base_url, 0):
        raise Unavailable
    try:
        return HttpClient(base_url, timeout=TIMEOUT, max_bytes=MAX_BYTES).get(parameters, f"/{path}")
    except (RequestFailed, BadInput) as error:
        logger.warning("The vocabulary service did not answer: %r", error)
        status = error.status if isinstance(error, RequestFailed) else None
        # A lower status, such as 404, concerns only this request.
        if status is None or status >= 500:
            _resting_until[base_url] = time.monotonic() + REST_SECONDS
        raise Unavailable from error


def search(text: str, language: str, vocabularies: str) -> list[Hit]:
    """Return the concepts with a label that begins with `text`, or raise Unavailable.

    `vocabularies` has the service's IDs of the vocabularies to search, separated by spaces.
    """
    body = _get(
        "search",
        query=text.replace("*", "") + "*",
        lang=language,
        vocab=vocabularies,
        maxhits=MAX_HITS,
        unique="true",
        fields="broader",
    )
    try:
        results = json.loads(body)["results"][:MAX_HITS]
        return [_to_hit(result) for result in results if "prefLabel" in result and is_iri(result["uri"])]
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise Unavailable from error


def _to_hit(result: dict[str, Any]) -> Hit:
    parents = [parent for parent in result.get("broader", ()) if "prefLabel" in parent]
    return Hit(
        iri=result["uri"],
        label=str(result["prefLabel"])[:MAX_LABEL],
        vocabulary=str(result.get("vocab", ""))[:MAX_LABEL],
        broader=[str(parent["prefLabel"])[:MAX_LABEL] for parent in parents],
    )


def concept(iri: str) -> dict[str, Any]:
    """Return what the catalogue keeps of a concept: its names, its parents' names and its coordinates.

    Raises Unavailable if the service does not answer, or gives the concept no name.
    """
    body = _get("data", uri=iri, format="text/turtle")
    try:
        statements = [
            tuple(map(from_node, quad.triple)) for quad in pyoxigraph.parse(body, pyoxigraph.RdfFormat.TURTLE)
        ]
    except (SyntaxError, ValueError) as error:
        raise Unavailable from error

    def texts(subject: object, term: str) -> list[tuple[str, str]]:
        found = (o for s, p, o in statements if (s, p) == (subject, term))
        return sorted((o.text[:MAX_LABEL], o.language) for o in found if isinstance(o, Text))

    if not (names := texts(iri, v.NAME)):
        raise Unavailable
    parents = [o for s, p, o in statements if (s, p) == (iri, v.BROADER) and isinstance(o, str) and is_iri(o)]
    return {
        "names": names,
        "parents": {parent: texts(parent, v.NAME) for parent in parents},
        "coordinates": {term: text for term in (v.LATITUDE, v.LONGITUDE) for text, _ in texts(iri, term)},
    }
