"""Lets the curated side of a join lead, by leaving out or setting aside what the records say."""

from collections.abc import Collection, Iterable, Iterator

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.rdf.blank_nodes import split_line
from graph.rdf.terms import Statement, Term, Text, as_stored, to_line
from ingest.curated.graph import CuratedGraph
from ingest.curated.works import EDITION_FACTS, SUBJECT_TERMS, WORK_FACTS, CuratedWork, title_key
from ingest.grouping.mentions import Mention


def parse(line: str) -> Statement:
    """Return the statement on a line of N-Triples."""
    subject, predicate, value = split_line(line)
    return subject[1:-1], predicate[1:-1], as_stored(value)


def links(iri: str, curated: str, *, leads: bool = True) -> Iterator[str]:
    """Yield the lines that make a thing one with a curated thing. With `leads`, that has the address."""
    if iri != curated:
        yield to_line((iri, v.IDENTICAL, curated))
        if leads:
            yield to_line((iri, v.MERGED_INTO, curated))


def same_printings(books: Iterable[Mention], curated: CuratedWork) -> dict[str, str]:
    """Map each edition of records that is the same printing as a curated edition to that one."""
    printings: dict[str, list[Mention]] = {}
    for book in books:
        fitting = [
            edition.iri
            for edition in curated.editions
            if not edition.isbns.isdisjoint(book.isbns) and len({edition.year, book.year} - {None}) < 2
        ]
        if len(fitting) == 1:
            printings.setdefault(fitting[0], []).append(book)
    # A curated edition that has no year must not make one printing of two reprints.
    return {
        book.id: edition
        for edition, same in printings.items()
        if len({book.year for book in same} - {None}) < 2
        for book in same
    }


def work_behind(
    graph: CuratedGraph, curated: CuratedWork, records: TripleLoader, predicate: str, value: Term
) -> str | None:
    """Return the predicate that a joined work's value is given with, or None if it is left out.

    `records` has the names that the records give to subjects.
    """
    filled, own = graph.filled(curated.iri), graph.values(curated.iri, predicate)
    if predicate == v.UNVERIFIED or (predicate in WORK_FACTS and predicate in filled):
        return None
    if predicate == v.TYPE:
        return None if curated.forms else predicate
    if predicate == v.NAME and isinstance(value, Text) and value not in own:
        return v.OTHER_NAME if _is_outranked(value, graph.texts(curated.iri, *LABELS)) else predicate
    if predicate == v.DESCRIPTION and isinstance(value, Text):
        texts = graph.texts(curated.iri, *fields.DESCRIPTION.terms)
        return None if any(_share_language(value, text) for text in texts) else predicate
    if predicate in SUBJECT_TERMS and predicate in filled and value not in own:
        return None if _has_subject(graph, curated, records, str(value)) else v.KEYWORD
    return predicate


def _has_subject(graph: CuratedGraph, curated: CuratedWork, records: TripleLoader, iri: str) -> bool:
    """Whether a curated work has a subject already, in any field, and perhaps from another vocabulary."""
    subjects = graph.links(curated.iri, *SUBJECT_TERMS)
    names = {name.text.casefold() for subject in subjects for name in graph.texts(subject, *LABELS)}
    return iri in subjects or any(name.text.casefold() in names for name in records.texts(iri, *LABELS))


def _is_outranked(title: Text, curated: Iterable[Text]) -> bool:
    """Whether a title would be shown in place of a curated one. A translation's title is no rival."""
    main = title_key(title).main
    return any(
        _share_language(title, name) if name.language else not title.language or title_key(name).main == main
        for name in curated
    )


def _share_language(one: Text, other: Text) -> bool:
    """Whether two texts may be in one language."""
    return len({text.language.partition("-")[0] for text in (one, other)} - {""}) < 2


def edition_behind(graph: CuratedGraph, curated: str, predicate: str) -> str | None:
    """Return the predicate that a joined edition's value is given with, or None if it is left out."""
    filled = graph.filled(curated)
    is_named = predicate == v.NAME and not filled.isdisjoint(LABELS)
    return None if is_named or (predicate in EDITION_FACTS and predicate in filled) else predicate


def name_behind(line: str, filled: Collection[str]) -> str:
    """Return a line about a joined person, character or series as it is stored, or "" if it is left out.

    `filled` are the predicates that the curated thing has.
    """
    subject, predicate, value = split_line(line)
    term = predicate[1:-1]
    if term == v.NAME and any(label in filled for label in LABELS):
        return f"{subject} <{v.OTHER_NAME}> {value} .\n"
    return "" if term == v.UNVERIFIED or (term in (v.BORN, v.DIED) and term in filled) else line
