"""The language and year of each of a work's editions, from which a page chooses the ones to load.

A classic has hundreds of editions, and loading them whole would take most of its page's time.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

from graph import fields
from graph import vocabulary as v
from graph.access.loader import DATE_TERMS, LABELS
from graph.access.localized import LocalizedCatalogue, Ref
from graph.fields import Field
from graph.rdf.terms import Term, digest
from graph.text.labels import sort_key
from graph.text.languages import language_tag
from graph.text.values import part_number
from web.profiles import WebLink, unnumbered_links

# A work's page has all its editions if they are no more than this, and otherwise only a few.
MAX_ON_WORK_PAGE = 12
PREVIEWED_EDITIONS = 4

# The numbers in "Title. Volume 1, part 2". A longer one is a year.
_PART_NUMBER = re.compile(r"[.,:;] (?:\w+\.? )?(\d{1,3})\b")
_INDEX_TERMS = (
    v.NAME,
    v.PART_NUMBER,
    v.LANGUAGE,
    v.YEAR,
    v.FIRST_PUBLICATION,
    v.WEB_LINK,
    *fields.FULL_TEXT.terms,
)
# A story's appearance in a collection counts as an edition if the data gives it one of these.
_EDITION_TERMS = (*LABELS, v.LANGUAGE, v.TRANSLATOR, v.YEAR, v.ILLUSTRATOR, v.PAGES)


@dataclass(frozen=True)
class InLanguage:
    """The editions that are in one language, or in one combination of languages."""

    languages: tuple[Ref, ...]
    tags: tuple[str, ...]
    # The editions' IRIs: the whole books, the oldest first, and then the parts in their order.
    nodes: tuple[str, ...]

    @property
    def key(self) -> str:
        """What names it in an address, such as "fi" or "en-sv". "und" is the code for an unknown language."""
        tags = (tag or digest(ref.label) for tag, ref in zip(self.tags, self.languages, strict=True))
        return "-".join(tags) or "und"


def load_index(localized: LocalizedCatalogue, work: str) -> list[InLanguage]:
    """Return a work's editions by language: the reader's, the original's, and then the commonest first.

    The work must have been described.
    """
    graph = localized.graph
    editions, parts = graph.links(work, v.HAS_EDITION), graph.links(work, v.HAS_PART)
    graph.load(editions, _INDEX_TERMS)
    graph.load(parts, (*_INDEX_TERMS, *_EDITION_TERMS))
    nodes = {*editions, *(part for part in parts if graph.values(part, *_EDITION_TERMS))}
    linked = graph.pairs({work, *nodes}, (v.YEAR, v.LANGUAGE, v.ORIGINAL_LANGUAGE))
    # The IRI of one of our own years tells the year.
    localized.prefetch(value for _, value in linked if not str(value).startswith(v.YEARS))

    by_values: dict[frozenset[Term], list[str]] = defaultdict(list)
    for node in nodes:
        by_values[frozenset(graph.values(node, v.LANGUAGE))].append(node)
    by_language: dict[tuple[Ref, ...], list[str]] = defaultdict(list)
    for values, members in by_values.items():
        by_language[localized.refs(values)] += members

    def position(node: str) -> tuple[object, ...]:
        return part_order(localized, work, node), year_of(localized, node) or 9999, node

    original = {_tag(ref) for ref in localized.values(work, fields.ORIGINAL_LANGUAGE)}

    def order(group: InLanguage) -> tuple[object, ...]:
        return (
            not group.languages,
            group.tags != (localized.language,),
            not original.issuperset(group.tags),
            -len(group.nodes),
            [sort_key(ref.text) for ref in group.languages],
        )

    groups = [
        InLanguage(languages, tuple(map(_tag, languages)), tuple(sorted(members, key=position)))
        for languages, members in by_language.items()
    ]
    return sorted(groups, key=order)


def _tag(language: Ref) -> str:
    return language_tag(language.entry.iri if language.entry else language.label)


def year_of(localized: LocalizedCatalogue, node: str) -> int | None:
    """Return the year of an edition in the index."""
    years = map(localized.graph.year, localized.graph.values(node, v.YEAR))
    return min(filter(None, years), default=None)


def part_order(localized: LocalizedCatalogue, work: str, node: str) -> tuple[int, list[float]]:
    """Return a key that sorts whole books first, then volumes, and then the parts of volumes.

    A part is told by the numbers that its title adds to the work's, or else by the number of its volume.
    """
    graph = localized.graph
    if titles := [title.text for title in graph.texts(node, v.NAME) if _PART_NUMBER.search(title.text)]:
        own = {number for title in graph.texts(work, v.NAME) for number in _PART_NUMBER.findall(title.text)}
        if numbers := [float(number) for number in _PART_NUMBER.findall(min(titles)) if number not in own]:
            return len(numbers), numbers
    volumes = sorted(filter(None, (part_number(text.text) for text in graph.texts(node, v.PART_NUMBER))))[:1]
    return len(volumes), volumes


def all_nodes(index: list[InLanguage]) -> list[str]:
    """Return the IRIs of all the editions, in the order of the index."""
    return [node for group in index for node in group.nodes]


def links_of_editions(
    localized: LocalizedCatalogue, index: list[InLanguage], field: Field
) -> dict[str, list[WebLink]]:
    """Return the web links or the full-text links of each edition that has any."""
    pairs = localized.graph.pairs(set(all_nodes(index)), field.terms)
    link_nodes = [value for _, value in pairs if isinstance(value, str)]
    localized.graph.load(link_nodes, (v.WEB_LINK, v.FILE_URL, *DATE_TERMS))
    localized.prefetch(link_nodes)
    return {node: unnumbered_links(localized, node, field) for node in {node for node, _ in pairs}}


def nodes_for_work_page(localized: LocalizedCatalogue, work: str, index: list[InLanguage]) -> list[str]:
    """Return all the editions if they are few, and otherwise the newest whole books in the first language."""
    nodes = all_nodes(index)
    if len(nodes) <= MAX_ON_WORK_PAGE:
        return nodes
    best_first = sorted(
        index[0].nodes, key=lambda node: (part_order(localized, work, node), -(year_of(localized, node) or 0))
    )
    return best_first[:PREVIEWED_EDITIONS]
