"""Disjoint sets of books, which refuse to hold two that are known to differ."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ingest.grouping.mentions import Mention


class Decision(NamedTuple):
    """A librarian's decision on whether two editions are of the same work."""

    one: str
    other: str
    same: bool


class Doubt(NamedTuple):
    """Two works that may be one, each named by an edition of it."""

    one: str
    other: str
    reason: str


@dataclass(eq=False, slots=True)
class Cluster:
    """Books that have been found to be one work, with the author's year of birth and their mode."""

    books: list[Mention]
    born: str
    mode: str
    # The editions that a librarian has said are of another work.
    barred: set[str] = field(default_factory=set)

    @property
    def first(self) -> str:
        """The ID of the first book, which stands for the cluster in a doubt."""
        return min(book.id for book in self.books)

    @property
    def is_stated(self) -> bool:
        """Whether a cataloguer has named the work's original."""
        return any(book.original for book in self.books)

    @property
    def languages(self) -> set[str]:
        """The languages of the books."""
        return {book.language for book in self.books}


class Clusters:
    """All the clusters of one grouping. At first each book is in a cluster of its own."""

    def __init__(
        self, books: Sequence[Mention], decisions: Iterable[Decision], doubts: Iterable[Doubt]
    ) -> None:
        self._of = {book.id: Cluster([book], book.born, book.mode) for book in books}
        self._doubts = set(doubts)
        known = sorted(each for each in decisions if each.one in self._of and each.other in self._of)
        for one, other, same in known:
            if not same:
                self._of[one].barred.add(other)
                self._of[other].barred.add(one)
        self._same = [(one, other) for one, other, same in known if same]

    def of(self, book: Mention) -> Cluster:
        """Return the cluster that a book is in."""
        return self._of[book.id]

    def among(self, books: Iterable[Mention]) -> list[Cluster]:
        """Return the clusters of some books, each once."""
        return list(dict.fromkeys(map(self.of, books)))

    def join(self, book: Mention, other: Mention) -> bool:
        """Make one cluster of those of two books, and return whether they are one now.

        They stay apart if their authors' years of birth or their modes differ, which is noted as a doubt, or
        if a librarian has said so.
        """
        one, two = self.of(book), self.of(other)
        if one is two:
            return True
        if one.born and two.born and one.born != two.born:
            self.doubt(book, other, "the same title, by namesakes with different years of birth")
        elif one.mode and two.mode and one.mode != two.mode:
            modes = " and ".join(sorted((one.mode, two.mode)))
            self.doubt(book, other, f"the same title, as {modes}: one may be an adaptation")
        else:
            return self._merge(one, two)
        return False

    def apply_decisions(self) -> None:
        """Join what librarians have called the same, whatever the records say."""
        for one, other in self._same:
            self._merge(self._of[one], self._of[other])

    def doubt(self, book: Mention, other: Mention, reason: str) -> None:
        """Note that two books may be one work."""
        self._doubts.add(Doubt(book.id, other.id, reason))

    def doubts(self) -> list[Doubt]:
        """Return one doubt for each two works that stayed apart, and on which no librarian has decided."""
        found: dict[tuple[str, ...], str] = {}
        for first, second, reason in sorted(self._doubts):
            one, other = self._of[first], self._of[second]
            if one is not other and not self._is_barred(one, other):
                found.setdefault(tuple(sorted((one.first, other.first))), reason)
        return [Doubt(pair[0], pair[1], reason) for pair, reason in found.items()]

    def _is_barred(self, one: Cluster, other: Cluster) -> bool:
        return any(self._of[id] is other for id in one.barred)

    def _merge(self, one: Cluster, other: Cluster) -> bool:
        if one is other or self._is_barred(one, other):
            return one is other
        if len(one.books) < len(other.books):
            one, other = other, one
        one.books += other.books
        one.born, one.mode = one.born or other.born, one.mode or other.mode
        one.barred |= other.barred
        self._of.update((book.id, one) for book in other.books)
        return True
