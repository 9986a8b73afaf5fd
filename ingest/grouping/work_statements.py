"""A work's statements, from what its records say. Where they disagree, most of them decide."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from graph import vocabulary as v
from graph.rdf.terms import Statement, Text, serialise, to_line
from ingest.grouping.authors import is_respelt
from ingest.grouping.mentions import Mention, Role
from ingest.grouping.printings import same_printings
from ingest.grouping.works import commonest
from ingest.marc.draft import THE_WORK
from ingest.marc.original_years import MIN_AUTHOR_AGE
from ingest.marc.text import title_key

MAX_DESCRIPTIONS = 2
MAX_AUTHOR_AGE = 100

_SUBJECT = f"<{THE_WORK}> "
_HAS_EDITION = f"{_SUBJECT}<{v.HAS_EDITION}> <"
_UNVERIFIED = f"<{v.UNVERIFIED}> <{v.TRUE}> .\n"
_TYPE, _NAME, _OTHER_NAME, _LANGUAGE, _CREATOR, _MAIN_CREATOR, _DESCRIPTION = (
    f"<{term}>"
    for term in (v.TYPE, v.NAME, v.OTHER_NAME, v.ORIGINAL_LANGUAGE, v.CREATOR, v.MAIN_CREATOR, v.DESCRIPTION)
)
_AUDIENCE, _ORIGINAL_YEAR, _MEDIUM = (f"<{term}>" for term in (v.AUDIENCE, v.ORIGINAL_YEAR, v.MEDIUM))

# For each predicate, how many records give each value. Both are as N-Triples has them.
Votes = dict[str, Counter[str]]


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
    owned = _with_corrected_titles(owned, books)
    if not owned:
        yield from map(to_line, _story(work, members))
    elif len(owned) == 1:
        yield from (
            subject + line[len(_SUBJECT) :] if line.startswith(_SUBJECT) else line for line in split(owned[0])
        )
    else:
        votes: Votes = defaultdict(Counter)
        for line in split("".join(owned)):
            if line.startswith(_SUBJECT):
                _, predicate, value = line[:-3].split(" ", 2)
                votes[predicate][value] += 1
            else:
                yield line
        _settle(votes, books)
        yield from (f"{subject}{predicate} {value} .\n" for predicate in votes for value in votes[predicate])
        yield from (to_line((edition, v.IDENTICAL, first)) for edition, first in same_printings(books))


def _with_corrected_titles(owned: Sequence[str], books: Sequence[Mention]) -> Sequence[str]:
    """Return the records' statements, with the titles that grouping found wrong put right."""
    corrected = {book.id: book for book in books if book.corrections}
    if not corrected:
        return owned
    texts = []
    for text in owned:
        book = corrected.get(text.partition(_HAS_EDITION)[2].partition(">")[0])
        texts.append("".join(_corrected_lines(text, book)) if book else text)
    return texts


def _corrected_lines(text: str, book: Mention) -> Iterator[str]:
    # Without their language tags, which stay as they are.
    corrections = {_name_line(wrong): right and _name_line(right) for wrong, right in book.corrections}
    for line in split(text):
        start, quote, end = line.rpartition('"')
        if (right := corrections.get(start + quote)) is None:
            yield line
        elif right:
            yield right + end


def _name_line(title: str) -> str:
    return f"{_SUBJECT}{_NAME} {serialise(Text(title))}"


def _ranked(votes: Counter[str]) -> list[str]:
    return sorted(votes, key=lambda value: (-votes[value], value))


def _by_language(votes: Counter[str]) -> list[list[str]]:
    found = defaultdict(list)
    for value in _ranked(votes):
        found[value.rpartition('"')[2]].append(value)
    return list(found.values())


def _settle(votes: Votes, books: Sequence[Mention]) -> None:
    """Reduce the votes to the values that the work gets."""
    forms = votes[_TYPE]
    if len(forms) > 1:
        # "Fiction" says the least, and "not fiction" is many systems' default.
        del forms[f"<{v.WORK}>"]
        if 2 * forms[f"<{v.NON_FICTION}>"] <= len(books):
            del forms[f"<{v.NON_FICTION}>"]
    votes[_TYPE] = Counter(_ranked(forms)[:1] or [f"<{v.WORK}>"])

    languages = votes[_LANGUAGE]
    votes[_LANGUAGE] = Counter(value for value in languages if 2 * languages[value] > max(languages.values()))

    votes[_AUDIENCE] = Counter(_audiences(votes[_AUDIENCE], len(books)))
    votes[_ORIGINAL_YEAR] = Counter(_original_year(votes[_ORIGINAL_YEAR], books))
    if 2 * votes[_MEDIUM].total() <= len(books):
        del votes[_MEDIUM]

    titles = _by_language(votes[_NAME])
    if names := {name for book in books for name in (book.part, book.original_part) if name}:
        # A volume's own name is a better title than "Cycle. 2, Name".
        for same in titles:
            same.sort(key=lambda title: title_key(title.rpartition('"')[0]) not in names)
    votes[_NAME] = Counter(first for first, *_ in titles)
    votes[_OTHER_NAME].update(title for _, *others in titles for title in others)
    votes[_DESCRIPTION] = Counter(
        text for texts in _by_language(votes[_DESCRIPTION]) for text in texts[:MAX_DESCRIPTIONS]
    )

    # Whoever wrote the notes for one edition in many did not write the work.
    mains, creators = {f"<{book.author_iri}>" for book in books}, votes[_CREATOR]
    votes[_CREATOR] = Counter(iri for iri in creators if iri in mains or 3 * creators[iri] >= len(books))
    votes[_MAIN_CREATOR] = Counter(_ranked(votes[_MAIN_CREATOR])[:1])


def _audiences(votes: Counter[str], records: int) -> list[str]:
    """Return the audiences that enough records name. A few editions for children make no children's book."""
    adults = f"<{v.ADULTS}>"
    young = Counter({audience: count for audience, count in votes.items() if audience != adults})
    if young.total() < min(2, records / 2) or 4 * young.total() < records:
        return [adults] if votes[adults] > young.total() else []
    return [audience for audience, count in votes.items() if 2 * count >= max(young.values())]


def _original_year(votes: Counter[str], books: Sequence[Mention]) -> list[str]:
    """Return the earliest stated year that fits the author's life, unless an edition is earlier still."""
    if not votes:
        return []
    born = commonest(book.born for book in books)
    life = range(int(born) + MIN_AUTHOR_AGE, int(born) + MAX_AUTHOR_AGE) if born else range(10_000)
    stated = [year for date in votes if (year := int(date[1:-1].removeprefix(v.YEARS))) in life]
    if not stated or any(book.year and life.start <= book.year < min(stated) for book in books):
        return []
    return [f"<{v.YEARS}{min(stated)}>"]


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
