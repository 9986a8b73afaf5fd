"""What the page of any thing shows, whatever its kind."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.loader import DATE_TERMS, LABELS
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.read import Entry
from graph.fields import Field
from graph.rdf.terms import Text
from graph.text.labels import sort_key
from graph.text.values import web_address


@dataclass(frozen=True)
class WebLink:
    label: str
    url: str


@dataclass(frozen=True)
class Award:
    """One year's award. It links to its series."""

    name: Text
    series: Ref
    year: int | None

    @property
    def label(self) -> str:
        return (
            self.name.text
            if not self.year or str(self.year) in self.name.text
            else f"{self.name} {self.year}"
        )


@dataclass(frozen=True)
class Profile:
    ref: Ref
    description: tuple[Text, ...]
    # Every name that it has, the one in `ref` too.
    names: tuple[Text, ...]
    links: tuple[WebLink, ...]
    credits: tuple[Fact, ...]

    @property
    def other_names(self) -> list[Text]:
        distinct = {name.text: name for name in reversed(self.names) if name.text != self.ref.label}
        return sorted(distinct.values(), key=sort_key)


def load_around(
    localized: LocalizedCatalogue, entry: Entry, helper_terms: Sequence[str] = (), depth: int = 1
) -> None:
    """Load a thing, the helper nodes that `helper_terms` lead to, and the names of all that they link to."""
    graph = localized.graph
    nodes = described = {entry.iri}
    graph.describe(nodes)
    for _ in range(depth):
        nodes = {
            o for _, o in graph.pairs(nodes, (*helper_terms, v.WEB_LINK)) if isinstance(o, str)
        } - described
        graph.describe(nodes)
        described = described | nodes
    values = [value for node in described for _, term, value in graph.statements(node) if term != v.TYPE]
    localized.prefetch([entry.iri, *graph.values(entry.iri, v.TYPE), *values])
    dates = graph.pairs(described, (v.YEAR, v.BORN, v.DIED))
    localized.prefetch(f"{v.YEARS}{year}" for _, date in dates if (year := graph.year(date)))


def profile(localized: LocalizedCatalogue, entry: Entry) -> Profile:
    graph, iri = localized.graph, entry.iri
    names = {text for text in graph.texts(iri, *LABELS, *fields.OTHER_NAMES.terms) if text.text.strip()}
    same = [
        WebLink(_host(url), url) for alias in graph.aliases.others.get(iri, ()) if (url := web_address(alias))
    ]
    return Profile(
        ref=localized.ref(iri),
        description=localized.prose(iri, fields.DESCRIPTION),
        names=tuple(sorted(names, key=lambda name: (name.language != localized.language, name))),
        links=(*web_links(localized, iri, fields.WEB_LINKS), *sorted(same, key=lambda link: link.url)),
        credits=localized.facts(iri, (fields.DATA_SOURCE, fields.CATALOGUER)),
    )


def web_links(localized: LocalizedCatalogue, subject: str, field: Field) -> tuple[WebLink, ...]:
    """A value is an address, or a named node that holds one. Anything but http and https is dropped."""
    graph = localized.graph
    links = set()
    for value in graph.values(subject, *field.terms):
        inner = graph.values(value, v.WEB_LINK, v.FILE_URL) if isinstance(value, str) else []
        named = isinstance(value, str) and graph.values(value, *LABELS)
        for address in inner or [value]:
            if url := web_address(str(address)):
                links.add(WebLink(localized.ref(value).label if named else _host(url), url))
    seen: Counter[str] = Counter()
    numbered = []
    for link in sorted(links, key=lambda link: (link.label, len(link.url), link.url)):
        seen[link.label] += 1
        numbered.append(
            link if seen[link.label] == 1 else WebLink(f"{link.label} ({seen[link.label]})", link.url)
        )
    return tuple(numbered)


def _host(url: str) -> str:
    return (urlsplit(url).hostname or "").removeprefix("www.")


def awards(localized: LocalizedCatalogue, subject: str) -> tuple[Award, ...]:
    graph = localized.graph
    found = {Award(text, Ref(text), None) for text in graph.texts(subject, *fields.AWARDS.terms)}
    nodes = graph.links(subject, *fields.AWARDS.terms)
    graph.load(graph.walk(nodes, [(v.AWARD_YEAR,)]), DATE_TERMS)
    for node in nodes:
        for series in localized.refs(helper_nodes.award_series(graph, node)):
            name = localized.ref(node).text
            year = helper_nodes.award_year(graph, node)
            # The series often has a name in the reader's language where one year's award has not.
            better = series.text.language == localized.language != name.language and year
            found.add(Award(series.text if better or not graph.values(node, *LABELS) else name, series, year))
    return tuple(sorted(found, key=lambda award: (award.year or 9999, award.label)))
