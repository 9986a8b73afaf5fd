"""Curated works, with their titles and names reduced to the keys that grouping uses for records."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.rdf.terms import Term, Text
from graph.text import values
from graph.text.labels import choose_label
from ingest.curated.graph import CuratedGraph
from ingest.marc.keys import subtitle_key
from ingest.marc.people import Agent, name_words
from ingest.marc.text import fold
from ingest.marc.titles import Title
from ingest.register.pointers import WORKS

NAME_TERMS = (*LABELS, *fields.OTHER_NAMES.terms)
# The fields whose values are joined when their works are.
JOINED_TERMS = (v.CREATOR, v.TRANSLATOR, v.ILLUSTRATOR, v.CHARACTER, v.IN_SERIES)
# The fields in which a curated work or edition leads.
SUBJECT_TERMS = tuple(
    term for field in fields.SUBJECTS if field is not fields.KEYWORDS for term in field.terms
)
WORK_FACTS = (v.ORIGINAL_LANGUAGE, v.MAIN_CREATOR)
EDITION_FACTS = (v.SUBTITLE, v.LANGUAGE, v.YEAR, v.PAGES, v.PUBLISHER)

# All that is needed to file a work.
KEY_TERMS = (v.TYPE, v.SUBTITLE, *fields.EDITIONS, *NAME_TERMS, *fields.ISBNS.terms)
_OTHER_TERMS = (*JOINED_TERMS, *SUBJECT_TERMS, *WORK_FACTS, *EDITION_FACTS, *fields.DESCRIPTION.terms)
THING_TERMS = (v.TYPE, *NAME_TERMS, v.BORN, v.DIED, v.PART_SERIES)
_BEFORE_SUBTITLE = re.compile(r" ?: ")
# The keys of a longer text would tell nothing more.
MAX_TITLE_LENGTH = 500


class TitleKey(NamedTuple):
    """One title of a curated work: the keys of its title proper and of its subtitle, and its language."""

    main: str
    # Empty if it only names the genre.
    subtitle: str
    whole: str
    language: str


class Named(NamedTuple):
    """A person, a character or a series. An author who is given as plain text has no IRI."""

    iri: str
    # Each as folded words, with the surname last.
    names: frozenset[str]
    born: str = ""
    # False for a person from records, whom a librarian has given a book.
    is_curated: bool = False


class Edition(NamedTuple):
    """What tells whether a curated edition is the printing that a record describes."""

    iri: str
    isbns: frozenset[str]
    year: int | None


@dataclass(frozen=True)
class CuratedWork:
    """A curated work, as it is compared with the works of records."""

    iri: str
    # For librarians: "Aho, Anna: Yö".
    label: str
    # Its literary forms, without the plain class of works.
    forms: frozenset[str]
    # Whether it has been published only inside other books.
    is_piece: bool
    titles: frozenset[TitleKey]
    isbns: frozenset[str]
    authors: tuple[Named, ...]
    editions: tuple[Edition, ...]


def as_words(name: str) -> str:
    """Return a name in either order as grouping has it: folded words, with the surname last."""
    return name_words(Agent(name, fold(name), True, "", "", ""))


def title_key(title: Text, subtitle: str = "") -> TitleKey:
    """Return the keys of a title, which may have its subtitle after a colon."""
    main, *rest = _BEFORE_SUBTITLE.split(title.text[:MAX_TITLE_LENGTH].strip(), maxsplit=1)
    whole = Title(" ".join([main, *rest])).key
    language = title.language.partition("-")[0]
    return TitleKey(
        Title(main).key, subtitle_key(Title(main, (), "".join(rest) or subtitle)), whole, language
    )


def only_works(graph: CuratedGraph, iris: Iterable[str]) -> set[str]:
    """Return those of the IRIs that are curated works, and load their titles and ISBNs."""
    candidates = {iri for iri in iris if not iri.startswith(WORKS)}
    graph.load(candidates, KEY_TERMS)
    works = {
        iri
        for iri in candidates
        if not graph.main_iri(iri).startswith(WORKS)
        and (graph.links(iri, *fields.EDITIONS) or not graph.forms.isdisjoint(graph.links(iri, v.TYPE)))
    }
    graph.load((node for work in works for node in graph.links(work, *fields.EDITIONS)), KEY_TERMS)
    return works


def titles_of(graph: CuratedGraph, work: str) -> frozenset[TitleKey]:
    """Return the keys of the titles of a work and of its editions."""
    return frozenset(
        title_key(title, min(map(str, graph.texts(node, v.SUBTITLE)), default=""))
        for node in with_editions(graph, work)
        for title in graph.texts(node, *NAME_TERMS)
        if title.text.strip()
    )


def isbns_of(graph: CuratedGraph, *nodes: str) -> frozenset[str]:
    """Return the valid ISBNs of some works or editions."""
    texts = (str(text) for node in nodes for text in graph.values(node, *fields.ISBNS.terms))
    return frozenset(filter(None, map(values.isbn13, texts)))


def with_editions(graph: CuratedGraph, work: str) -> list[str]:
    """Return a work, its editions, and its appearances in other books."""
    return [work, *graph.links(work, *fields.EDITIONS)]


def load_works(graph: CuratedGraph, iris: Iterable[str]) -> dict[str, CuratedWork]:
    """Load those of the IRIs that are curated works. All the IRIs of one work give equal objects."""
    works = only_works(graph, iris)
    nodes = [node for work in works for node in with_editions(graph, work)]
    graph.load(nodes, _OTHER_TERMS)
    linked = {iri for node in nodes for iri in graph.links(node, *JOINED_TERMS)}
    graph.load((iri for work in works for iri in graph.links(work, *SUBJECT_TERMS)), LABELS)
    graph.load(linked, THING_TERMS)
    graph.borrow(iri for iri in linked if not graph.values(iri, *LABELS, v.PART_SERIES))
    graph.load((series for part in linked for series in graph.links(part, v.PART_SERIES)), THING_TERMS)
    graph.load_dates(date for node in (*nodes, *linked) for date in graph.links(node, v.YEAR, v.BORN))
    loaded = {iri: _work(graph, iri) for iri in set(map(graph.main_iri, works))}
    return {iri: loaded[graph.main_iri(iri)] for iri in works}


def linked_names(graph: CuratedGraph, work: str, predicate: str) -> Iterator[Named]:
    """Yield what a loaded work and its editions have in one field. A numbered part stands for its series."""
    for value in {value for node in with_editions(graph, work) for value in graph.values(node, predicate)}:
        series = graph.values(value, v.PART_SERIES) if isinstance(value, str) else []
        yield from (_named(graph, each) for each in series or [value])


def _named(graph: CuratedGraph, value: Term) -> Named:
    if isinstance(value, Text):
        return Named("", frozenset({as_words(value.text)} - {""}))
    names = frozenset(as_words(name.text) for name in graph.texts(value, *NAME_TERMS)) - {""}
    return Named(graph.main_iri(value), names, str(graph.year(value, v.BORN) or ""), graph.is_curated(value))


def _work(graph: CuratedGraph, iri: str) -> CuratedWork:
    creators = graph.values(iri, v.CREATOR)
    editions = graph.links(iri, v.HAS_EDITION)
    return CuratedWork(
        iri=iri,
        label=": ".join(_label(graph, each) for each in (*creators[:1], iri)),
        forms=frozenset(graph.forms.intersection(graph.links(iri, v.TYPE)) - {v.WORK}),
        is_piece=bool(graph.links(iri, v.HAS_PART)) and not editions,
        titles=titles_of(graph, iri),
        isbns=isbns_of(graph, iri, *editions),
        authors=tuple(_named(graph, creator) for creator in creators),
        editions=tuple(Edition(each, isbns_of(graph, each), graph.year(each, v.YEAR)) for each in editions),
    )


def _label(graph: CuratedGraph, value: Term) -> str:
    if isinstance(value, Text):
        return value.text
    return choose_label(value, graph.texts(value, v.NAME), graph.texts(value, v.LABEL), "fi").text
