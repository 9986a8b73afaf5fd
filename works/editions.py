"""A work's editions, grouped by language and by translation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.loader import LABELS
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.rdf.terms import Term, Text
from graph.text import values
from graph.text.labels import in_best_language, sort_key
from graph.text.languages import language_tag
from web.cards import unlinked
from web.pictures import picture_url
from web.profiles import WebLink, web_links

# The properties that lead from an edition to its helper nodes.
HELPER_TERMS = (*fields.FULL_TEXT.terms, v.IN_SERIES, v.COVER)

# The formats' names in the API, the most telling first.
FORMAT_NAMES = {
    v.BRAILLE: "braille",
    v.AUDIOBOOK: "audiobook",
    v.EASY_TO_READ: "easy-to-read",
    v.LARGE_PRINT: "large-print",
    v.E_BOOK: "e-book",
    v.PRINT: "print",
}

# The fields that an edition lists under its imprint.
_FACTS = (
    fields.ILLUSTRATORS,
    fields.CONTRIBUTORS,
    fields.PUBLICATION_HISTORY,
    fields.KEYWORDS,
    fields.OTHER_NAMES,
    fields.DESCRIPTION,
    fields.DATA_SOURCE,
    fields.CATALOGUER,
)


@dataclass(frozen=True)
class InSeries:
    """The place of a work or an edition in one series."""

    ref: Ref
    number: float | None
    # The number as the data words it.
    number_text: str


@dataclass(frozen=True)
class Edition:
    """One publication of a work: a book of its own, or its appearance in a collection."""

    iri: str
    title: Text
    subtitle: Text | None
    languages: tuple[Ref, ...]
    language: str | None
    formats: tuple[Ref, ...]
    date: Ref | None
    year: int | None
    pages: int | None
    # The extent as the data words it, which is shown when it holds no number.
    pages_text: str
    isbns: tuple[str, ...]
    invalid_isbns: tuple[str, ...]
    publishers: tuple[Ref, ...]
    translators: tuple[Ref, ...]
    illustrators: tuple[Ref, ...]
    contributors: tuple[Ref, ...]
    series: tuple[InSeries, ...]
    facts: tuple[Fact, ...]
    links: tuple[WebLink, ...]
    full_text: tuple[WebLink, ...]
    cover: str
    record_ids: tuple[str, ...]
    # Whether the data marks it as a first publication, which a translation's first edition can be too.
    is_first: bool
    is_original: bool
    # Whether the data says what it was translated from, even if `translated_from` does not show that.
    names_original: bool
    translated_from: tuple[Ref, ...]

    @property
    def format(self) -> str | None:
        """The API's name for its format. Of several, it is the one that a reader most needs to know."""
        iris = {ref.entry.iri for ref in self.formats if ref.entry}
        return next((name for iri, name in FORMAT_NAMES.items() if iri in iris), None)

    @property
    def unlinked(self) -> dict[str, list[str]]:
        """The values that are only text in the data, by the name of their attribute."""
        return unlinked(
            {
                "publishers": self.publishers,
                "translators": self.translators,
                "illustrators": self.illustrators,
                "contributors": self.contributors,
                "series": [place.ref for place in self.series],
            }
        )


@dataclass(frozen=True)
class Version:
    """The original text, or one translation, with its editions."""

    is_original: bool
    is_translation: bool
    translators: tuple[Ref, ...]
    editions: tuple[Edition, ...]


@dataclass(frozen=True)
class LanguageGroup:
    """The versions of a work that are in one language, or in one combination of languages."""

    languages: tuple[Ref, ...]
    versions: tuple[Version, ...]


class _VersionKey(NamedTuple):
    """What the editions of one version have in common."""

    is_original: bool
    is_translation: bool
    translators_or_title: object = None


def in_series(localized: LocalizedCatalogue, subjects: Sequence[str]) -> tuple[InSeries, ...]:
    """Return each series that the subjects are in, once, with the lowest number that they have in it."""
    graph = localized.graph
    nodes = [node for subject in subjects for node in graph.links(subject, v.IN_SERIES)]
    best: dict[str, helper_nodes.SeriesPosition] = {}
    places = [place for node in nodes for place in helper_nodes.series_positions(graph, node)]
    places.sort(key=lambda place: (place.number is None, place.number, not place.text, place.text))
    for place in places:
        best.setdefault(place.series, place)
    with_pages = [(ref, best[ref.thing.iri]) for ref in localized.refs(best) if ref.entry]
    plain_names = [text for subject in subjects for text in graph.texts(subject, v.IN_SERIES)]
    return (
        *(InSeries(ref, place.number, place.text) for ref, place in with_pages),
        *(InSeries(ref, None, "") for ref in localized.refs(plain_names)),
    )


def isbns(localized: LocalizedCatalogue, subject: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return a subject's valid ISBNs as 13 digits, and its invalid ones as they were typed."""
    typed = {
        str(text): values.isbn13(str(text)) for text in localized.graph.values(subject, *fields.ISBNS.terms)
    }
    valid = {isbn for isbn in typed.values() if isbn}
    return tuple(sorted(valid)), tuple(sorted(text for text, isbn in typed.items() if not isbn))


def read_editions(localized: LocalizedCatalogue, work: str, nodes: Sequence[str]) -> tuple[Edition, ...]:
    """Return some of a work's editions, the oldest first.

    They must have been loaded with `load_around`, by `HELPER_TERMS` and to a depth of two.
    """
    graph = localized.graph
    originals = {original for node in nodes for original in graph.links(node, v.ORIGINAL)}
    editions = [_edition(localized, work, node, node in originals) for node in nodes]
    return tuple(sorted(editions, key=_oldest_first))


def is_first_publication(localized: LocalizedCatalogue, node: str) -> bool:
    """Return whether the data marks an edition as a first publication."""
    return any(str(flag) in (v.TRUE, "true") for flag in localized.graph.values(node, v.FIRST_PUBLICATION))


def _oldest_first(edition: Edition) -> tuple[object, ...]:
    return edition.year or 9999, not edition.is_first, sort_key(edition.title), edition.iri


def _edition(localized: LocalizedCatalogue, work: str, node: str, is_source: bool) -> Edition:
    """Read one edition. `is_source` says that another edition names this one as its original."""
    graph = localized.graph
    original_tags = {language_tag(str(value)) for value in graph.values(work, v.ORIGINAL_LANGUAGE)}
    tags = {language_tag(str(value)) for value in graph.values(node, v.LANGUAGE)} - {""}
    titles = sorted(graph.texts(node, *LABELS), key=lambda title: (title.language not in tags, title))
    title = titles[0] if titles else localized.ref(work).text
    dates = sorted(graph.values(node, v.YEAR), key=lambda date: graph.year(date) or 9999)
    extents = [ref.label for ref in localized.refs(graph.values(node, v.PAGES))]
    pages = max(extents, key=lambda text: values.page_count(text) or 0, default="")
    translators = localized.values(node, fields.TRANSLATORS)
    sources = graph.values(node, v.ORIGINAL)
    is_first = is_first_publication(localized, node)
    # The first edition of a translation may be marked as a first publication too.
    looks_original = tags <= original_tags if tags and original_tags else is_first
    covers = [
        picture_url(helper_nodes.picture_address(graph, cover)) for cover in graph.values(node, v.COVER)
    ]
    cover_facts = [
        fact
        for cover in graph.links(node, v.COVER)
        for fact in localized.facts(cover, (fields.COVER_KEYWORDS, fields.COVER_ARTISTS, fields.DESCRIPTION))
    ]
    valid_isbns, invalid_isbns = isbns(localized, node)
    return Edition(
        iri=node,
        title=title,
        subtitle=next(iter(in_best_language(graph.texts(node, v.SUBTITLE), localized.language)), None),
        languages=localized.values(node, fields.LANGUAGES),
        language=title.language if title.language in tags else min(tags, default=None),
        formats=localized.values(node, fields.FORMAT),
        date=localized.date(dates[0]) if dates else None,
        year=graph.year(dates[0]) if dates else None,
        pages=values.page_count(pages),
        pages_text=pages,
        isbns=valid_isbns,
        invalid_isbns=invalid_isbns,
        publishers=localized.values(node, fields.PUBLISHERS),
        translators=translators,
        illustrators=localized.values(node, fields.ILLUSTRATORS),
        contributors=localized.values(node, fields.CONTRIBUTORS),
        series=in_series(localized, [node]),
        facts=(*localized.facts(node, _FACTS), *cover_facts),
        links=web_links(localized, node, fields.WEB_LINKS),
        full_text=web_links(localized, node, fields.FULL_TEXT),
        cover=max(covers, default=""),
        record_ids=tuple(sorted(text.text for text in graph.texts(node, v.RECORD_ID))),
        is_first=is_first,
        is_original=(is_source or looks_original) and not translators and not sources,
        names_original=bool(sources),
        translated_from=localized.refs(
            source for source in sources if _is_worth_naming(localized, work, source)
        ),
    )


def _is_worth_naming(localized: LocalizedCatalogue, work: str, source: Term) -> bool:
    """Return whether to name a translation's source. The work's own original is on the page already."""
    if isinstance(source, Text):
        return True
    graph = localized.graph
    is_own = source in graph.links(work, v.HAS_EDITION) and not graph.values(source, v.ORIGINAL, v.TRANSLATOR)
    return bool(graph.values(source, *LABELS)) and not is_own


def group_editions(
    editions: Sequence[Edition], original: Sequence[Ref], language: str
) -> list[LanguageGroup]:
    """Group editions by language: the original's first, then the reader's, then the rest by name."""
    by_language: dict[tuple[Ref, ...], list[Edition]] = defaultdict(list)
    for edition in editions:
        by_language[edition.languages].append(edition)

    def group_order(languages: tuple[Ref, ...]) -> tuple[object, ...]:
        members = by_language[languages]
        has_original = any(edition.is_original for edition in members)
        is_foreign = all(edition.language != language for edition in members)
        names = [sort_key(ref.text) for ref in languages]
        return not has_original, not languages, is_foreign, names

    return [
        LanguageGroup(languages, _versions(by_language[languages], bool(original and languages)))
        for languages in sorted(by_language, key=group_order)
    ]


def _versions(editions: Sequence[Edition], languages_known: bool) -> tuple[Version, ...]:
    """Split one language's editions into the original and translations.

    Translations are told apart by their translators or, where none is named, by their title.
    """
    has_original = any(edition.is_original for edition in editions)
    groups: dict[_VersionKey, list[Edition]] = defaultdict(list)
    for edition in editions:
        is_stated_translation = edition.translators or edition.names_original
        is_in_other_language = languages_known and not has_original
        if not edition.is_original and (is_stated_translation or is_in_other_language):
            identity = edition.translators or sort_key(edition.title)
            key = _VersionKey(is_original=False, is_translation=True, translators_or_title=identity)
        else:
            is_reprint = has_original and bool(edition.languages)
            key = _VersionKey(is_original=edition.is_original or is_reprint, is_translation=False)
        groups[key].append(edition)
    versions = [
        Version(key.is_original, key.is_translation, members[0].translators, tuple(members))
        for key, members in groups.items()
    ]
    return tuple(sorted(versions, key=lambda version: not version.is_original))
