"""A work's editions, grouped by language and by translation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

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

_MORE = (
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
    ref: Ref
    number: float | None
    number_text: str


@dataclass(frozen=True)
class Edition:
    iri: str
    title: Text
    subtitle: Text | None
    languages: tuple[Ref, ...]
    language: str | None
    date: Ref | None
    year: int | None
    pages: int | None
    # As the data has it, when that holds no number.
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
    cover: str
    record_ids: tuple[str, ...]
    is_first: bool
    is_original: bool
    names_original: bool
    translated_from: tuple[Ref, ...]

    @property
    def unlinked(self) -> dict[str, list[str]]:
        keys = ("publishers", "translators", "illustrators", "contributors")
        return unlinked({key: getattr(self, key) for key in keys} | {"series": [s.ref for s in self.series]})


@dataclass(frozen=True)
class Version:
    """The original text, or one translation, with its editions."""

    is_original: bool
    is_translation: bool
    translators: tuple[Ref, ...]
    editions: tuple[Edition, ...]


@dataclass(frozen=True)
class LanguageGroup:
    languages: tuple[Ref, ...]
    versions: tuple[Version, ...]


def in_series(localized: LocalizedCatalogue, subjects: Sequence[str]) -> tuple[InSeries, ...]:
    """Each series once, with the lowest number that the subjects have in it."""
    graph = localized.graph
    nodes = [node for subject in subjects for node in graph.links(subject, v.IN_SERIES)]
    best: dict[str, helper_nodes.Numbered] = {}
    places = [place for node in nodes for place in helper_nodes.series_places(graph, node)]
    for place in sorted(
        places, key=lambda place: (place.number is None, place.number, not place.text, place.text)
    ):
        best.setdefault(place.series, place)
    named = [text for subject in subjects for text in graph.texts(subject, v.IN_SERIES)]
    return (
        *(InSeries(ref, *best[ref.thing.iri][1:]) for ref in localized.refs(best) if ref.entry),
        *(InSeries(ref, None, "") for ref in localized.refs(named)),
    )


def isbns(localized: LocalizedCatalogue, subject: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The valid ones as 13 digits, and the rest as typed."""
    typed = {
        str(text): values.isbn13(str(text)) for text in localized.graph.values(subject, *fields.ISBNS.terms)
    }
    valid = {isbn for isbn in typed.values() if isbn}
    return tuple(sorted(valid)), tuple(sorted(text for text, isbn in typed.items() if not isbn))


def load_editions(localized: LocalizedCatalogue, work: str) -> tuple[Edition, ...]:
    """Oldest first. A story's appearance in a collection counts if the data says anything of it."""
    graph = localized.graph
    told = (*LABELS, v.LANGUAGE, v.TRANSLATOR, v.YEAR, v.ILLUSTRATOR, v.PAGES)
    parts = [part for part in graph.links(work, v.HAS_PART) if graph.values(part, *told)]
    nodes = list(dict.fromkeys([*graph.links(work, v.HAS_EDITION), *parts]))
    originals = {original for node in nodes for original in graph.links(node, v.ORIGINAL)}
    editions = [_edition(localized, work, node, node in originals) for node in nodes]
    return tuple(sorted(editions, key=lambda e: (e.year or 9999, not e.is_first, sort_key(e.title), e.iri)))


def _edition(localized: LocalizedCatalogue, work: str, node: str, is_source: bool) -> Edition:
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
    is_first = any(str(flag) in (v.TRUE, "true") for flag in graph.values(node, v.FIRST_PUBLICATION))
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
        facts=(*localized.facts(node, _MORE), *cover_facts),
        links=web_links(localized, node, fields.WEB_LINKS) + web_links(localized, node, fields.FULL_TEXT),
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
    """The page shows the work's own original already."""
    if isinstance(source, Text):
        return True
    graph = localized.graph
    is_own = source in graph.links(work, v.HAS_EDITION) and not graph.values(source, v.ORIGINAL, v.TRANSLATOR)
    return bool(graph.values(source, *LABELS)) and not is_own


def group_editions(
    editions: Sequence[Edition], original: Sequence[Ref], language: str
) -> list[LanguageGroup]:
    """The original's language first, then the reader's, then the rest by name."""
    by_language: dict[tuple[Ref, ...], list[Edition]] = defaultdict(list)
    for edition in editions:
        by_language[edition.languages].append(edition)

    def place(languages: tuple[Ref, ...]) -> tuple[object, ...]:
        members = by_language[languages]
        foreign = all(edition.language != language for edition in members)
        names = [sort_key(ref.text) for ref in languages]
        return not any(edition.is_original for edition in members), not languages, foreign, names

    return [
        LanguageGroup(languages, _versions(by_language[languages], bool(original and languages)))
        for languages in sorted(by_language, key=place)
    ]


def _versions(editions: Sequence[Edition], languages_known: bool) -> tuple[Version, ...]:
    """Translations differ by translator or, where none is named, by title."""
    has_original = any(edition.is_original for edition in editions)
    groups: dict[tuple[bool, bool, object], list[Edition]] = defaultdict(list)
    for edition in editions:
        stated = edition.translators or edition.names_original
        if not edition.is_original and (stated or (languages_known and not has_original)):
            groups[False, True, edition.translators or sort_key(edition.title)].append(edition)
        else:
            groups[edition.is_original or (has_original and bool(edition.languages)), False, None].append(
                edition
            )
    versions = [Version(key[0], key[1], found[0].translators, tuple(found)) for key, found in groups.items()]
    return tuple(sorted(versions, key=lambda version: not version.is_original))
