"""What a query has been understood to mean. Everything that answers a search takes this, not the text."""

from dataclasses import dataclass
from enum import StrEnum

from search.language.query import MAX_WORDS, Query, Term
from search.selection import Choice


@dataclass(frozen=True)
class Filter:
    """Words that stand for facet choices or for a range of years, such as "for kids"."""

    # What its chip says, in the reader's language.
    label: str
    # The words as they were typed.
    typed: str
    # The whole query without those words. The link that removes the chip searches for this.
    text_without: str
    choices: tuple[Choice, ...] = ()
    year_from: int | None = None
    year_to: int | None = None


@dataclass(frozen=True)
class Correction:
    """A word that was searched for in another form than the typed one."""

    typed: str
    used: str


class Reason(StrEnum):
    """How a query names works outright."""

    SERIES_PART = "series_part"
    SERIES_ORDER = "series_order"
    AWARD_YEAR = "award_year"
    SIMILAR = "similar"


@dataclass(frozen=True)
class Leading:
    """The works that a query names outright. They stand above all other hits, in this order."""

    # Their numbers in the directory.
    works: tuple[int, ...]
    reason: Reason
    # A heading in the reader's language, such as "Harry Potter, part 3".
    label: str
    # The number of the series, the award, the author or the work that the query named.
    source: int

    @property
    def is_whole_answer(self) -> bool:
        """Whether no other hits follow these works. Filters and exclusions still apply to them."""
        return self.reason in (Reason.SIMILAR, Reason.AWARD_YEAR)


@dataclass(frozen=True)
class Understanding:
    """One query, as it has been read."""

    # As typed, within the limit and with its white space tidied.
    text: str
    # The terms that are left to search for, corrected. Its text is empty if none is left.
    query: Query
    filters: tuple[Filter, ...] = ()
    corrections: tuple[Correction, ...] = ()
    leading: Leading | None = None
    # Whether it describes a book in a sentence or more, as opposed to naming a book, a person or a subject.
    is_description: bool = False

    @property
    def is_long(self) -> bool:
        """Whether it has too many words to require them all, as a forum post has."""
        return len(self.query.terms) > MAX_WORDS

    def rewording(self, changes: dict[Term, str]) -> str:
        """Return the whole text with some of the query's terms reworded, or left out if changed to ""."""
        text = self.text
        for start, end in sorted({term.span for term in changes}, reverse=True):
            terms = (term for term in self.query.terms if term.span == (start, end))
            text = text[:start] + " ".join(changes.get(term, term.text) for term in terms) + text[end:]
        return " ".join(text.split())
