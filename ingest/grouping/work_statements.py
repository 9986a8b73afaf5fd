"""A work's statements, from what its records say. Where they disagree, one value is chosen."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from graph import vocabulary as v
from graph.rdf.terms import Statement, Text, serialise, to_line
from graph.text.languages import language_iri, language_tag
from ingest.grouping import work_facts, work_subjects
from ingest.grouping.authors import is_respelt
from ingest.grouping.mentions import Mention, Role
from ingest.grouping.printings import same_printings
from ingest.grouping.work_titles import TitleUse, choose_titles, language_of_original
from ingest.grouping.works import commonest
from ingest.marc.draft import THE_WORK
from ingest.readers.row_to_marc import language_code

_SUBJECT = f"<{THE_WORK}> "
_UNVERIFIED = f"<{v.UNVERIFIED}> <{v.TRUE}> .\n"
# The predicates whose values are chosen. Of any other, the work gets all that its records give.
_CHOSEN_TEXTS = (v.NAME, v.DESCRIPTION)
_CHOSEN_LINKS = (
    v.TYPE, v.ORIGINAL_LANGUAGE, v.ORIGINAL_YEAR, v.CREATOR, v.MAIN_CREATOR,
    v.AUDIENCE, v.MEDIUM, v.DERIVATION,
)  # fmt: skip
_CHOSEN = {
    f"<{predicate}>": predicate for predicate in (*_CHOSEN_TEXTS, *_CHOSEN_LINKS, *work_subjects.PREDICATES)
}


class _Votes:
    """What a work's records say of the things that are chosen."""

    def __init__(self) -> None:
        # For each predicate, how many records give each IRI.
        self.links: dict[str, Counter[str]] = defaultdict(Counter)
        self.titles: list[TitleUse] = []
        self.descriptions: Counter[Text] = Counter()
        self.subjects: list[set[work_subjects.Subject]] = []
        self.derivations: list[bool] = []

    def add(self, book: Mention, statements: Sequence[tuple[str, str]]) -> None:
        """Count one record's predicates and values. A title after its own is the original's."""
        # Grouping may have found a title wrong, and knows the right one or that there is none.
        corrections, is_own = dict(book.corrections), True
        self.subjects.append(set())
        self.derivations.append(any(predicate == v.DERIVATION for predicate, _ in statements))
        for predicate, written in statements:
            if predicate in work_subjects.PREDICATES:
                self.subjects[-1].add((predicate, written[1:-1]))
            elif predicate in _CHOSEN_LINKS:
                self.links[predicate][written[1:-1]] += 1
            elif predicate == v.DESCRIPTION:
                self.descriptions[_read_text(written)] += 1
            else:
                value = _read_text(written)
                if title := corrections.get(value.text, value.text):
                    use = TitleUse(Text(title, value.language), is_own, book.year, book.is_translation)
                    self.titles.append(use)
                is_own = False


def _read_text(literal: str) -> Text:
    """Read a literal that `serialise` wrote. Its escapes are those of JSON."""
    quoted, quote, tag = literal.rpartition('"')
    return Text(json.loads(quoted + quote, strict=False) if "\\" in quoted else quoted[1:], tag[1:])


def split(text: str) -> list[str]:
    """Split N-Triples into lines, each with its newline."""
    # Not splitlines(), which also breaks at characters that N-Triples leaves unescaped.
    return [line + "\n" for line in text.split("\n")[:-1]]


def describe(work: str, members: Sequence[Mention], owned: Sequence[str]) -> Iterator[str]:
    """Yield a work's statements as N-Triples. `owned` has the text that each edition's record owns."""
    subject = f"<{work}> "
    yield subject + _UNVERIFIED
    pieces = {member.edition: member for member in members if member.role in (Role.PIECE, Role.HINT)}
    for piece in pieces.values():
        yield from map(to_line, _part(work, piece))
    # An article may name one work by two titles.
    reviews = {member.edition: member for member in members if member.role == Role.REVIEW}
    for review in reviews.values():
        yield from map(to_line, _review(work, review))
    books = [member for member in members if member.role == Role.BOOK]
    if not owned:
        yield from map(to_line, _story(work, members))
        return
    votes, unchosen = _Votes(), {}
    for book, text in zip(books, owned, strict=True):
        candidates = []
        for line in split(text):
            if not line.startswith(_SUBJECT):
                yield line
                continue
            predicate, _, value = line[len(_SUBJECT) : -3].partition(" ")
            if predicate in _CHOSEN:
                candidates.append((_CHOSEN[predicate], value))
            else:
                unchosen[subject + line[len(_SUBJECT) :]] = True
        votes.add(book, candidates)
    yield from unchosen
    links = [(predicate, iri) for predicate, iris in _chosen_links(votes, books) for iri in iris]
    links += _chosen_subjects(votes, books, dict(links))
    linking = (f"{subject}<{predicate}> <{iri}> .\n" for predicate, iri in links)
    yield from (line for line in linking if line not in unchosen)
    for predicate, texts in _chosen_texts(votes, books):
        lines = (f"{subject}<{predicate}> {serialise(text)} .\n" for text in sorted(texts))
        yield from (line for line in lines if line not in unchosen)
    if len(books) > 1:
        yield from (to_line((edition, v.IDENTICAL, first)) for edition, first in same_printings(books))


def _chosen_links(votes: _Votes, books: Sequence[Mention]) -> Iterator[tuple[str, Iterable[str]]]:
    """Yield each predicate with the IRIs that the work gets."""
    links, records = votes.links, len(books)
    if records == 1:
        yield from links.items()
        return
    yield v.TYPE, [work_facts.choose_form(links[v.TYPE], records)]
    yield v.ORIGINAL_LANGUAGE, _original_languages(votes)
    yield v.AUDIENCE, work_facts.choose_audiences(links[v.AUDIENCE], records)
    yield v.ORIGINAL_YEAR, work_facts.choose_original_year(links[v.ORIGINAL_YEAR], books)
    for predicate in (v.MEDIUM, v.DERIVATION):
        if 2 * links[predicate].total() > records:
            yield predicate, [commonest(links[predicate].elements())]
    # Whoever wrote the notes for one edition in many did not write the work.
    mains, creators = {book.author_iri for book in books}, links[v.CREATOR]
    yield v.CREATOR, [iri for iri, count in creators.items() if iri in mains or 3 * count >= records]
    yield v.MAIN_CREATOR, filter(None, [commonest(links[v.MAIN_CREATOR].elements())])


def _chosen_subjects(
    votes: _Votes, books: Sequence[Mention], chosen: Mapping[str, str]
) -> Iterator[work_subjects.Subject]:
    """Yield the work's subjects. `chosen` has its form and its derivation, by their predicates."""
    records = [
        work_subjects.Indexing(subjects, book.language, is_derived and v.DERIVATION not in chosen)
        for book, subjects, is_derived in zip(books, votes.subjects, votes.derivations, strict=True)
    ]
    authors = {book.author_iri for book in books}
    return work_subjects.choose_subjects(records, chosen.get(v.TYPE, v.WORK), authors)


def _original_languages(votes: _Votes) -> list[str]:
    """Return the original languages that many records give, the commonest first."""
    stated = votes.links[v.ORIGINAL_LANGUAGE]
    if not stated:
        return [language_iri(code)] if (code := language_code(language_of_original(votes.titles))) else []
    languages = [iri for iri, count in stated.items() if 2 * count > max(stated.values())]
    return sorted(languages, key=lambda iri: (-stated[iri], iri))


def _chosen_texts(votes: _Votes, books: Sequence[Mention]) -> Iterator[tuple[str, Iterable[Text]]]:
    """Yield the titles, the other titles and the descriptions, each after its predicate."""
    original_language = next(map(language_tag, _original_languages(votes)), "")
    volume_names = {name for book in books for name in (book.part, book.original_part) if name}
    titles = choose_titles(votes.titles, original_language, volume_names)
    yield v.NAME, titles
    shown = {title.text for title in titles}
    yield v.OTHER_NAME, {use.title for use in votes.titles if use.title.text not in shown}
    yield v.DESCRIPTION, work_facts.choose_descriptions(votes.descriptions)


def _part(work: str, piece: Mention) -> Iterator[Statement]:
    yield work, v.HAS_PART, piece.id
    yield piece.id, v.TYPE, v.PART
    yield piece.id, v.PART_OF, piece.edition


def _review(work: str, review: Mention) -> Iterator[Statement]:
    """Yield a review's statements. Its writer and its journal are plain text, so that they get no pages."""
    yield work, v.REVIEW, review.id
    yield review.id, v.REVIEW_TEXT, Text(review.title, review.language)
    details = {v.CREATOR: review.reviewer, v.PUBLISHED_IN: review.published_in, v.WEB_LINK: review.link}
    yield from ((review.id, predicate, Text(text)) for predicate, text in details.items() if text)


def _story(work: str, members: Sequence[Mention]) -> Iterator[Statement]:
    """Yield the statements of a work that exists only as a piece in other books."""
    pieces = [member for member in members if member.role == Role.PIECE]
    yield work, v.TYPE, commonest(piece.form for piece in pieces if piece.form != v.WORK) or v.WORK
    for language in {piece.language for piece in pieces}:
        yield work, v.NAME, Text(commonest(p.title for p in pieces if p.language == language), language)
    if author := commonest(piece.author_iri for piece in pieces):
        yield work, v.CREATOR, author


def spellings(members: Sequence[Mention]) -> set[tuple[str, str]]:
    """Return the pairs of IRIs of the work's author, whose records spell the name in different ways."""
    names = {
        member.author_iri: member.author
        for member in members
        if member.role in (Role.BOOK, Role.PIECE) and member.author
    }
    return {
        (one, other)
        for one, other in combinations(sorted(names), 2)
        # A tie, or a librarian, may join books that are entered under different people.
        if names[one] != names[other] and is_respelt(names[one], names[other])
    }
