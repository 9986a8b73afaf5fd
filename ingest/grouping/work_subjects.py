"""Chooses a work's subjects, so that a much-published one does not get every record's stray headings."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from graph import vocabulary as v

PREDICATES = (v.GENRE, v.THEME, v.CHARACTER, v.PLACE, v.ERA, v.EXACT_TIME, v.KEYWORD)

# A subject is the predicate and the IRI of a heading.
Subject = tuple[str, str]


class Indexing(NamedTuple):
    """The subjects that one record gives."""

    subjects: set[Subject]
    language: str
    # Whether the record's own book is an omnibus, a retelling or a study, although its work is not.
    is_atypical: bool


class _Support(NamedTuple):
    """Among at least `voters` records, a heading needs two of them, and one in `one_in`."""

    voters: int
    one_in: int

    def is_lacking(self, votes: int, voters: int) -> bool:
        return voters >= self.voters and (votes < 2 or votes * self.one_in < voters)


_OF_HEADING = _Support(voters=12, one_in=25)
_OF_CHARACTER = _Support(voters=8, one_in=5)
_OF_FREE_KEYWORD = _Support(voters=3, one_in=5)
_FREE_TERM = v.OWN + "concept:"
# A book of these forms may well be about its author.
_FACTUAL = (v.NON_FICTION, v.ESSAYS, v.CAUSERIES)


def choose_subjects(records: Sequence[Indexing], form: str, authors: Collection[str]) -> Iterator[Subject]:
    """Yield all the subjects of a work's records, the doubtful ones as other headings."""
    indexed = [record for record in records if record.subjects]
    votes = Counter(subject for record in indexed for subject in record.subjects)
    own = {(v.KEYWORD, author) for author in authors}
    is_memoir = form in _FACTUAL or (form == v.WORK and 2 * sum(votes[each] for each in own) > len(indexed))
    barred = set() if is_memoir else own
    # A story's record that has the author as a subject is that of a school or a critical edition.
    typical = [each for each in indexed if not each.is_atypical and barred.isdisjoint(each.subjects)]
    chosen = _supported(typical if len(typical) > 1 else indexed) - barred
    weaker, stronger = (v.GENRE, v.THEME) if form == v.NON_FICTION else (v.THEME, v.GENRE)
    chosen -= {(weaker, iri) for predicate, iri in chosen if predicate == stronger}
    yield from sorted(chosen)
    others = {iri for _, iri in votes} - {iri for _, iri in chosen}
    yield from ((v.OTHER_HEADING, iri) for iri in sorted(others))


def _supported(records: Sequence[Indexing]) -> set[Subject]:
    """Return the subjects that enough of the records give.

    Each country indexes with its own vocabulary, so a heading is weighed among the editions in one language.
    A free keyword belongs to no vocabulary, and is weighed among them all.
    """
    votes = Counter(subject for record in records for subject in record.subjects)
    voters = Counter(record.language for record in records)
    languages = defaultdict(set)
    for record in records:
        for subject in record.subjects:
            languages[subject].add(record.language)

    def is_stray(subject: Subject) -> bool:
        predicate, iri = subject
        if predicate == v.KEYWORD and iri.startswith(_FREE_TERM):
            return _OF_FREE_KEYWORD.is_lacking(votes[subject], len(records))
        support = _OF_CHARACTER if predicate == v.CHARACTER else _OF_HEADING
        return support.is_lacking(votes[subject], min(voters[language] for language in languages[subject]))

    return {subject for subject in votes if not is_stray(subject)}
