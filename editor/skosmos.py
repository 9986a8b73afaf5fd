"""A Skosmos REST service, such as Finto. The editor works on without it."""

import json
import logging
import threading
import time
from concurrent.futures import Future
from typing import Any, NamedTuple
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import pyoxigraph
from django.conf import settings

from graph import vocabulary as v
from graph.rdf.terms import Text, from_node, is_iri

TIMEOUT = 1.5
# After a failure the service is left alone for this long, so that typing does not wait for it.
REST_SECONDS = 30.0
MAX_BYTES = 2_000_000
MAX_HITS = 8
MAX_LABEL = 300

logger = logging.getLogger(__name__)
_resting_until: dict[str, float] = {}


class Unavailable(Exception):
    pass


class Hit(NamedTuple):
    iri: str
    label: str
    vocabulary: str
    broader: list[str]


def _get(path: str, **parameters: object) -> bytes:
    base = settings.SKOSMOS_URL
    if not base or time.monotonic() < _resting_until.get(base, 0):
        raise Unavailable
    request = Request(f"{base}/{path}?{urlencode(parameters)}", headers={"User-Agent": "Tarinasto"})
    answer: Future[bytes] = Future()

    def fetch() -> None:
        try:
            with urlopen(request, timeout=TIMEOUT) as response:
                answer.set_result(response.read(MAX_BYTES))
        except Exception as error:
            answer.set_exception(error)

    # A socket's timeout covers neither the name lookup nor an answer that comes a byte at a time.
    threading.Thread(target=fetch, daemon=True).start()
    try:
        return answer.result(TIMEOUT)
    except Exception as error:
        logger.warning("The vocabulary service did not answer: %r", error)
        if getattr(error, "code", 500) >= 500:
            _resting_until[base] = time.monotonic() + REST_SECONDS
        raise Unavailable from error


def search(text: str, language: str, vocabularies: str) -> list[Hit]:
    asked = {"query": text.replace("*", "") + "*", "lang": language, "vocab": vocabularies}
    body = _get("search", **asked, maxhits=MAX_HITS, unique="true", fields="broader")
    try:
        return [
            Hit(
                each["uri"],
                str(each["prefLabel"])[:MAX_LABEL],
                str(each.get("vocab", ""))[:MAX_LABEL],
                [
                    str(above["prefLabel"])[:MAX_LABEL]
                    for above in each.get("broader", ())
                    if "prefLabel" in above
                ],
            )
            for each in json.loads(body)["results"][:MAX_HITS]
            if "prefLabel" in each and is_iri(each["uri"])
        ]
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise Unavailable from error


def concept(iri: str) -> dict[str, Any]:
    """What the catalogue keeps of a concept: its names, its parents with theirs, and its coordinates."""
    body = _get("data", uri=iri, format="text/turtle")
    try:
        said = [
            tuple(map(from_node, quad.triple)) for quad in pyoxigraph.parse(body, pyoxigraph.RdfFormat.TURTLE)
        ]
    except (SyntaxError, ValueError) as error:
        raise Unavailable from error

    def texts(subject: object, term: str) -> list[tuple[str, str]]:
        found = (o for s, p, o in said if (s, p) == (subject, term))
        return sorted((o.text[:MAX_LABEL], o.language) for o in found if isinstance(o, Text))

    if not (names := texts(iri, v.NAME)):
        raise Unavailable
    parents = [o for s, p, o in said if (s, p) == (iri, v.BROADER) and isinstance(o, str) and is_iri(o)]
    return {
        "names": names,
        "parents": {parent: texts(parent, v.NAME) for parent in parents},
        "coordinates": {term: text for term in (v.LATITUDE, v.LONGITUDE) for text, _ in texts(iri, term)},
    }
