"""What the page of any thing shows, whatever its kind."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar
from urllib.parse import urlsplit

from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.loader import DATE_TERMS, LABELS
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.read import Entry
from graph.fields import Field
from graph.rdf.terms import Text
from graph.text.labels import in_best_language, sort_key
from graph.text.values import web_address

# The properties whose values no page shows by name. A work may have hundreds of editions.
_NOT_NAMED = frozenset({v.TYPE, *fields.EDITIONS})


@dataclass(frozen=True)
class WebLink:
    """A link to a page outside the portal."""

    label: str
    url: str


AnyLink = TypeVar("AnyLink", bound=WebLink)


@dataclass(frozen=True)
class Award:
    """An award as it was given in one year. Its link leads to `series`, the award over all its years."""

    name: Text
    series: Ref
    year: int | None

    @property
    def label(self) -> str:
        """Its name, followed by the year unless the name has it already."""
        if self.year and str(self.year) not in self.name.text:
            return f"{self.name} {self.year}"
        return self.name.text


@dataclass(frozen=True)
class Profile:
    """The names, description, outside links and credits of a thing of any kind."""

    ref: Ref
    description: tuple[Text, ...]
    # Every name that it has, the one in `ref` too.
    names: tuple[Text, ...]
    links: tuple[WebLink, ...]
    # Where the data came from, and who catalogued it.
    credits: tuple[Fact, ...]

    @property
    def other_names(self) -> list[Text]:
        """Its names besides the one in the heading, in alphabetical order. Case makes no other name."""
        distinct = {name.text.casefold(): name for name in reversed(self.names)}
        distinct.pop(self.ref.label.casefold(), None)
        return sorted(distinct.values(), key=sort_key)


def load_around(
    localized: LocalizedCatalogue,
    entry: Entry,
    helper_terms: Sequence[str] = (),
    depth: int = 1,
    editions: Iterable[str] = (),
) -> None:
    """Load a thing, the helper nodes that `helper_terms` lead to, and the names of all that they link to.

    Helper nodes, such as reviews, are followed for `depth` steps. The given `editions` count as a part of the
    first step. Loading in bulk saves queries.
    """
    graph = localized.graph
    nodes = described = {entry.iri}
    graph.describe(nodes)
    for _ in range(depth):
        pairs = graph.pairs(nodes, (*helper_terms, v.WEB_LINK))
        nodes = {*editions, *(value for _, value in pairs if isinstance(value, str))} - described
        graph.describe(nodes)
        described = described | nodes

    def years() -> list[str]:
        dates = graph.pairs(described, (v.YEAR, v.ORIGINAL_YEAR, v.BORN, v.DIED))
        return [f"{v.YEARS}{year}" for _, date in dates if (year := graph.year(date))]

    values = [
        value for node in described for _, term, value in graph.statements(node) if term not in _NOT_NAMED
    ]
    own_year = [f"{v.YEARS}{entry.year}"] if entry.year else []
    localized.prefetch([entry.iri, *graph.values(entry.iri, v.TYPE), *values, *own_year, *years()])
    # The years of some dates are known only now.
    localized.prefetch(years())


def profile(localized: LocalizedCatalogue, entry: Entry) -> Profile:
    """Return a thing's profile. The thing must have been loaded with `load_around`."""
    graph, iri = localized.graph, entry.iri
    names = {text for text in graph.texts(iri, *LABELS, *fields.OTHER_NAMES.terms) if text.text.strip()}
    # A name that is there both with a language tag and without one is one name.
    names -= {Text(name.text) for name in names if name.language}
    alias_links = [
        WebLink(host(url), url) for alias in graph.aliases.others.get(iri, ()) if (url := web_address(alias))
    ]
    return Profile(
        ref=localized.ref(iri),
        description=_description(localized, iri),
        names=tuple(sorted(names, key=lambda name: (name.language != localized.language, name))),
        links=(*web_links(localized, iri, fields.WEB_LINKS), *sorted(alias_links, key=lambda link: link.url)),
        credits=localized.facts(iri, (fields.DATA_SOURCE, fields.CATALOGUER)),
    )


def _description(localized: LocalizedCatalogue, iri: str) -> tuple[Text, ...]:
    """Return a thing's description, which may be the label of a node. Notes stand in for a missing one."""
    graph = localized.graph
    labels = [text for node in graph.links(iri, v.DESCRIPTION) for text in graph.texts(node, *LABELS)]
    texts = [*graph.texts(iri, *fields.DESCRIPTION.terms), *labels] or graph.texts(iri, v.COMMENT)
    return tuple(in_best_language(texts, localized.language))


def web_links(localized: LocalizedCatalogue, subject: str, field: Field) -> tuple[WebLink, ...]:
    """Return a field's values as links, numbering those that have the same label."""
    return numbered(unnumbered_links(localized, subject, field))


def unnumbered_links(localized: LocalizedCatalogue, subject: str, field: Field) -> list[WebLink]:
    """Return a field's values as links, sorted by label.

    A value is an address, or a named node that holds one. Anything but http and https is dropped.
    """
    graph = localized.graph
    links = set()
    for value in graph.values(subject, *field.terms):
        addresses = graph.values(value, v.WEB_LINK, v.FILE_URL) if isinstance(value, str) else []
        has_name = isinstance(value, str) and graph.values(value, *LABELS)
        for address in addresses or [value]:
            if url := web_address(str(address)):
                links.add(WebLink(localized.ref(value).label if has_name else host(url), url))
    return sorted(links, key=lambda link: (link.label, len(link.url), link.url))


def numbered(links: Iterable[AnyLink]) -> tuple[AnyLink, ...]:
    """Tell apart the links that have the same label, by a number on each but the first."""
    seen: Counter[str] = Counter()
    distinct = []
    for link in links:
        seen[link.label] += 1
        suffix = f" ({seen[link.label]})" if seen[link.label] > 1 else ""
        distinct.append(replace(link, label=link.label + suffix))
    return tuple(distinct)


def host(url: str) -> str:
    """Return the name of the site at an address, which labels a link that has no label of its own."""
    return (urlsplit(url).hostname or "").removeprefix("www.")


def awards(localized: LocalizedCatalogue, subject: str) -> tuple[Award, ...]:
    """Return the awards that a work or a person has won, the earliest first."""
    graph = localized.graph
    found = {Award(text, Ref(text), None) for text in graph.texts(subject, *fields.AWARDS.terms)}
    nodes = graph.links(subject, *fields.AWARDS.terms)
    graph.load(graph.walk(nodes, [(v.AWARD_YEAR,)]), DATE_TERMS)
    for node in nodes:
        for series in localized.refs(helper_nodes.award_series(graph, node)):
            name = localized.ref(node).text
            year = helper_nodes.award_year(graph, node)
            # The series often has a name in the reader's language where one year's award has not.
            only_series_is_translated = series.text.language == localized.language != name.language
            if (only_series_is_translated and year) or not graph.values(node, *LABELS):
                name = series.text
            found.add(Award(name, series, year))
    return tuple(sorted(found, key=lambda award: (award.year or 9999, award.label)))
