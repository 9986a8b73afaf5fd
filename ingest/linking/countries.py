"""Make a parent for a place of which a dataset gives only the country's code."""

from functools import lru_cache

from babel import Locale

from graph import vocabulary as v
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.text.languages import PORTAL_LANGUAGES
from ingest.linking.names import PlaceType
from ingest.linking.things import Thing


@lru_cache(maxsize=512)
def country(code: str) -> Thing | None:
    """Return the country with this ISO 3166 code, named in the portal's languages, or None."""
    names = [(Locale(language).territories.get(code), language) for language in PORTAL_LANGUAGES]
    known = tuple(Text(name, language) for name, language in names if name)
    return Thing(f"{v.OWN}country:{code}", Kind.PLACE, known, type=PlaceType.COUNTRY) if known else None
