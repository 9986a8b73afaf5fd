"""Make things from RDF statements in our vocabulary, SKOS, FOAF, schema.org, GeoNames' or Wikidata's."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from urllib.parse import quote

from graph import vocabulary as v
from graph.access.loader import DATE_TERMS
from graph.kinds import Kind
from graph.rdf.terms import Term, Text
from graph.text import values
from ingest.linking import countries, geonames
from ingest.linking.grids import GridReader
from ingest.linking.names import TYPE_WORDS, PlaceType, split_person
from ingest.linking.things import MAX_NAME_LENGTH, MAX_NAMES, Point, Thing, parse_point
from ingest.marc.text import tidy

MAX_POINTS = 5
MAX_LINKS = 30

GN = "http://www.geonames.org/ontology#"
WD = "http://www.wikidata.org/entity/"
WDT = "http://www.wikidata.org/prop/direct/"
GEOSPARQL = "http://www.opengis.net/ont/geosparql#"
NEOGEO = "http://geovocab.org/"
ORDNANCE_SURVEY = "http://data.ordnancesurvey.co.uk/ontology/spatialrelations/"
RDA = "http://rdaregistry.info/Elements/a/"
# The predicate that keeps the type of a parent place that an accepted link has added.
PLACE_TYPE = v.T + "placeType"


def _schema(*names: str) -> tuple[str, ...]:
    return tuple(f"{scheme}://schema.org/{name}" for name in names for scheme in ("http", "https"))


_TYPES = (v.TYPE, WDT + "P31")
_NAMES = (v.NAME, v.LABEL, v.FOAF + "name", *_schema("name"), GN + "name", GN + "officialName")
_OTHER_NAMES = (
    *(v.OTHER_NAME, v.PERSON_OTHER_NAME, v.SKOS + "hiddenLabel", *_schema("alternateName")),
    *(GN + "alternateName", GN + "shortName", WDT + "P1448", WDT + "P1477", WDT + "P1705"),
)
_GIVEN = (v.FOAF + "givenName", v.FOAF + "firstName", *_schema("givenName"))
_FAMILY = (v.FOAF + "familyName", v.FOAF + "surname", v.FOAF + "lastName", *_schema("familyName"))
_WITHIN = (*_schema("containedInPlace", "containedIn"), GN + "parentFeature", WDT + "P131")
_BROADER = (v.BROADER, v.SUBCLASS_OF, WDT + "P279")
# The nearest first. Only the first that the dataset names is a parent.
_DISTANT_PARENTS = (*(f"{GN}parentADM{level}" for level in "4321"), GN + "parentCountry", WDT + "P17")
_CONTAINS = (v.NARROWER, *_schema("containsPlace"))
_LATITUDES, _LONGITUDES = (v.LATITUDE, *_schema("latitude")), (v.LONGITUDE, *_schema("longitude"))
_SHAPES = (WDT + "P625", GEOSPARQL + "asWKT")
_EASTINGS, _NORTHINGS = (ORDNANCE_SURVEY + "easting",), (ORDNANCE_SURVEY + "northing",)
_GRID_REFERENCES = (WDT + "P4091",)
_POSITIONS = (
    *(*_schema("geo"), v.GEO + "location", GEOSPARQL + "hasGeometry", v.FOAF + "focus"),
    NEOGEO + "geometry#geometry",
)
_BORN = (v.BORN, *_schema("birthDate"), WDT + "P569", RDA + "P50121")
_DIED = (v.DIED, *_schema("deathDate"), WDT + "P570", RDA + "P50120")
_LINKS = (
    *(v.IDENTICAL, v.SKOS + "exactMatch", v.SKOS + "closeMatch", v.WEB_LINK, v.RDFS + "seeAlso"),
    *(*_schema("sameAs"), v.FOAF + "isPrimaryTopicOf", GN + "wikipediaArticle"),
)
_IDENTIFIERS = {
    WDT + "P214": "https://viaf.org/viaf/{}",
    WDT + "P227": "https://d-nb.info/gnd/{}",
    WDT + "P244": "https://id.loc.gov/authorities/{}",
    WDT + "P1566": geonames.ADDRESS,
    WDT + "P2347": "http://www.yso.fi/onto/yso/p{}",
    WDT + "P8980": "http://urn.fi/URN:NBN:fi:au:finaf:{}",
}
_FEATURE = (GN + "featureCode", GN + "featureClass")
# Statements with any other predicate need not be read.
PREDICATES = (
    *(*_TYPES, *_NAMES, *_OTHER_NAMES, *_GIVEN, *_FAMILY, *_WITHIN, *_BROADER, *_DISTANT_PARENTS, *_CONTAINS),
    *(*_LATITUDES, *_LONGITUDES, *_SHAPES, *_POSITIONS, *_BORN, *_DIED, *_LINKS, *_IDENTIFIERS, *_FEATURE),
    *(*DATE_TERMS[2:], GN + "countryCode", PLACE_TYPE, *_EASTINGS, *_NORTHINGS, *_GRID_REFERENCES),
)

_CLASSES = {
    **dict.fromkeys((v.PERSON, *_schema("Person"), WD + "Q5"), Kind.AUTHOR),
    "http://rdaregistry.info/Elements/c/C10004": Kind.AUTHOR,
    **dict.fromkeys((v.PLACE_CLASS, *_schema("Place"), GN + "Feature", v.GEO + "SpatialThing"), Kind.PLACE),
    **dict.fromkeys((v.CONCEPT, v.KEYWORD_CLASS, *_schema("DefinedTerm")), Kind.CONCEPT),
}
_WIKIDATA_TYPES = {
    WD + item: type
    for type, items in {
        PlaceType.SETTLEMENT: "Q515 Q3957 Q532 Q486972 Q1549591 Q5119",
        PlaceType.COUNTRY: "Q6256 Q3624078",
        PlaceType.CONTINENT: "Q5107",
        PlaceType.MUNICIPALITY: "Q15284 Q856076 Q127448",
        PlaceType.AREA: "Q56061 Q10864048",
        PlaceType.ISLAND: "Q23442",
        PlaceType.WATER: "Q23397 Q4022 Q165",
        PlaceType.TERRAIN: "Q8502",
    }.items()
    for item in items.split()
}
# A point that Wikidata prefixes with the IRI of another globe is not on the Earth, and does not match.
_WKT = re.compile(
    r"(?:<[^>]*CRS84>|<[^>]*/EPSG/0/(?P<code>[0-9]{4,5})>)?\s*point\s*\(\s*(?P<x>\S+)\s+(?P<y>[^\s)]+)\s*\)",
    re.IGNORECASE,
)


class Descriptions:
    """A collector of statements, which may come in any order, and from which `things` makes things.

    Positions in national grids are read only if there is a `grid` to convert them.
    """

    def __init__(self, grid: GridReader | None = None) -> None:
        self._grid = grid
        self._statements: dict[str, dict[str, list[Term]]] = defaultdict(dict)

    def __len__(self) -> int:
        return len(self._statements)

    def add(self, subject: str, predicate: str, value: Term) -> None:
        """Add a statement. One that names a child is turned round, so that the child names its parent."""
        if predicate in _CONTAINS and isinstance(value, str):
            subject, value = value, subject
            predicate = v.BROADER if predicate == v.NARROWER else _WITHIN[0]
        self._statements[subject].setdefault(predicate, []).append(value)

    def things(self) -> dict[str, Thing]:
        """Return each thing that has a name, by its IRI."""
        names = {iri: found for iri in self._statements if any(found := self._names(iri))}
        things = {}
        for iri, (preferred, others) in names.items():
            parents = self._parents(iri, names)
            type = self._type(iri)
            points = self._points(iri)
            for code in self._texts(iri, (GN + "countryCode",)):
                if not parents and type != PlaceType.COUNTRY and (country := countries.country(code.text)):
                    things[country.iri] = country
                    parents = [country.iri]
            born = self._year(iri, _BORN)
            died = self._year(iri, _DIED)
            kind = self._kind(iri, is_placed=bool(type or points), has_lived=bool(born or died))
            if kind in (Kind.AUTHOR, None) and not (born or died):
                born, died = _years_in_names(preferred)
            links = tuple(dict.fromkeys(self._links(iri)))[:MAX_LINKS]
            things[iri] = Thing(iri, kind, preferred, others, type, tuple(parents), points, born, died, links)
        return things

    def _parents(self, iri: str, named: Container[str]) -> list[str]:
        """Return the parents that have a name or, failing those, the nearest larger area that has one."""
        direct = [node for node in self._nodes(iri, (*_WITHIN, *_BROADER)) if node in named and node != iri]
        if direct:
            return direct
        return [node for node in self._nodes(iri, _DISTANT_PARENTS) if node in named and node != iri][:1]

    def _values(self, iri: str, predicates: Iterable[str]) -> list[Term]:
        by_predicate = self._statements.get(iri, {})
        return list(
            dict.fromkeys(
                value for term in predicates if term in by_predicate for value in by_predicate[term]
            )
        )

    def _nodes(self, iri: str, predicates: Iterable[str]) -> list[str]:
        return [value for value in self._values(iri, predicates) if isinstance(value, str)]

    def _texts(self, iri: str, predicates: Iterable[str]) -> list[Text]:
        return [value for value in self._values(iri, predicates) if isinstance(value, Text)]

    def _names(self, iri: str) -> tuple[tuple[Text, ...], tuple[Text, ...]]:
        """Return the preferred names and the other names."""
        preferred = self._texts(iri, _NAMES)
        if not preferred and (family := self._texts(iri, _FAMILY)):
            preferred = [Text(f"{family[0]}, {given}") for given in self._texts(iri, _GIVEN)]
        first = _usable_names(preferred)
        return first, tuple(
            name for name in _usable_names(self._texts(iri, _OTHER_NAMES)) if name not in first
        )

    def _kind(self, iri: str, *, is_placed: bool, has_lived: bool) -> Kind | None:
        kinds = {_CLASSES.get(node) for node in self._nodes(iri, _TYPES)}
        if Kind.AUTHOR in kinds or has_lived:
            return Kind.AUTHOR
        if Kind.PLACE in kinds or is_placed or self._values(iri, (*_WITHIN, *_FEATURE)):
            return Kind.PLACE
        return Kind.CONCEPT if Kind.CONCEPT in kinds or self._values(iri, _BROADER) else None

    def _type(self, iri: str) -> str:
        for feature in self._values(iri, _FEATURE):
            group, _, code = str(feature).rpartition("#")[2].partition(".")
            return geonames.place_type(group, code)
        for stated in self._texts(iri, (PLACE_TYPE,)):
            return stated.text
        for node in sorted(self._nodes(iri, _TYPES)):
            if type := _WIKIDATA_TYPES.get(node) or TYPE_WORDS.get(re.split("[/#:]", node)[-1].lower()):
                return type
        return ""

    def _points(self, iri: str) -> tuple[Point, ...]:
        found = []
        for node in (iri, *self._nodes(iri, _POSITIONS)):
            found += [self._point(x, y) for x, y in self._pairs(node, _LONGITUDES, _LATITUDES)]
            shapes = filter(None, (_WKT.match(text.text) for text in self._texts(node, _SHAPES)))
            found += [self._point(shape["x"], shape["y"], shape["code"]) for shape in shapes]
            if self._grid:
                found += [self._grid.point(x, y) for x, y in self._pairs(node, _EASTINGS, _NORTHINGS)]
                found += [self._grid.reference(text.text) for text in self._texts(node, _GRID_REFERENCES)]
        return tuple(dict.fromkeys(filter(None, found)))[: MAX_POINTS**2]

    def _pairs(self, node: str, x_terms: Iterable[str], y_terms: Iterable[str]) -> list[tuple[str, str]]:
        """Return every x with every y, since RDF does not say which of several go together."""
        xs, ys = (self._texts(node, terms)[:MAX_POINTS] for terms in (x_terms, y_terms))
        return [(x.text, y.text) for y in ys for x in xs]

    def _point(self, x: str, y: str, epsg_code: str | None = None) -> Point | None:
        """Return a point from degrees, or from the metres of a grid that the point or the command names."""
        if epsg_code:
            return self._grid.point(x, y, int(epsg_code)) if self._grid else None
        point = parse_point(y, x)
        return self._grid.point(x, y) if not point and self._grid and self._grid.code else point

    def _year(self, iri: str, predicates: Iterable[str]) -> int | None:
        for date in self._values(iri, predicates):
            texts = [date] if isinstance(date, Text) else self._texts(date, DATE_TERMS)
            if isinstance(date, str) and date.startswith(v.YEARS):
                texts = [Text(date.removeprefix(v.YEARS))]
            for text in texts:
                if year := values.year(text.text):
                    return year
        return None

    def _links(self, iri: str) -> Iterator[str]:
        yield from filter(None, (values.web_address(str(value)) for value in self._values(iri, _LINKS)))
        for term, address in _IDENTIFIERS.items():
            if term in self._statements[iri]:
                yield from (address.format(quote(text.text, safe="")) for text in self._texts(iri, (term,)))


def _years_in_names(names: Iterable[Text]) -> tuple[int | None, int | None]:
    """Return the years of birth and death from the first name that has any, as in "Kivi, A., 1834-1872"."""
    for name in names:
        _, born, died = split_person(name.text)
        if born or died:
            return born, died
    return None, None


def _usable_names(names: Iterable[Text]) -> tuple[Text, ...]:
    """Return the names tidied and within the limits. Those in the portal's languages are cut off last."""
    tidied = (Text(tidy(name.text), name.language) for name in names if len(name.text) <= MAX_NAME_LENGTH)
    found = {name for name in tidied if name.text}
    return tuple(
        sorted(found, key=lambda name: (name.language not in ("", "fi", "sv", "en"), name))[:MAX_NAMES]
    )
