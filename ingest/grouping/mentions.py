"""What the grouping knows of a record: each work that it names, as keys."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from enum import StrEnum
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


class Role(StrEnum):
    """How a record names a work."""

    BOOK = "book"
    # A story, poem or play inside a book.
    PIECE = "piece"
    # A title in a book's contents that may be a chapter. It joins a work that exists, and makes none.
    HINT = "hint"
    # An authority record, which has names and no title.
    AUTHORITY = "authority"
    # A book that a review or another article is about. It joins a work that exists, and makes none.
    REVIEW = "review"


class Mode(StrEnum):
    """The kind of telling. A novel, its stage version and its comic often share author and title."""

    PROSE = "prose"
    DRAMA = "drama"
    COMICS = "comics"


class Mention(NamedTuple):
    """One work that a record names, reduced to the keys that grouping compares."""

    # The IRI of the edition, or of the part of one, or of the review.
    id: str
    role: str
    edition: str
    # Folded words with the surname last: "johan ludvig runeberg".
    author: str = ""
    author_iri: str = ""
    born: str = ""
    # The author's ID in an authority file, and for an authority record the see-from names.
    aliases: tuple[str, ...] = ()
    # Only mentions of one medium can be one work. A retelling is a medium of its own.
    medium: str = ""
    mode: str = ""
    own: str = ""
    original: str = ""
    # Unless it only names the genre.
    subtitle: str = ""
    # Titles that may be the original's, though the record does not say so.
    variants: tuple[str, ...] = ()
    # Books that share one of these are one work, whoever their main authors are.
    ties: tuple[str, ...] = ()
    isbns: tuple[str, ...] = ()
    year: int | None = None
    language: str = ""
    is_translation: bool = False
    form: str = ""
    # How many titles the contents of the book have.
    pieces: int = 0
    # A piece's title, a review's text, or a book's original title before any volume number is added to it.
    title: str = ""
    # For librarians: "Aho, Anna: Yö (1950)".
    label: str = ""
    # Titles of works that the book is related to. Only in a translation may one be the original's.
    related: tuple[str, ...] = ()
    # In "Cycle. 2, Name", the keys of the cycle's title, the number and the name. Likewise for the original.
    whole: str = ""
    number: str = ""
    part: str = ""
    original_whole: str = ""
    original_number: str = ""
    original_part: str = ""
    # For a book with no main author: the key of its uniform title, and the keys of all its titles.
    uniform: str = ""
    anonymous_keys: tuple[str, ...] = ()
    # The titles that the record gives to its work, as they are shown, and the subtitle that it leaves out.
    shown_title: str = ""
    shown_original: str = ""
    shown_subtitle: str = ""
    # Set by grouping: each shown title that other records prove wrong, with the right one or "".
    corrections: tuple[tuple[str, str], ...] = ()
    # What tells one printing from another. `impression` has the numbers in the edition statement.
    pages: int | None = None
    publisher: str = ""
    carrier: str = ""
    impression: str = ""
    # Each is the key of a series and the book's number in it: "series|3".
    series_numbers: tuple[str, ...] = ()
    # What is shown of a review, besides its text.
    reviewer: str = ""
    published_in: str = ""
    link: str = ""
    # The rest is only for a bare e-text, whose record names no original and no printed edition.
    is_etext: bool = False
    # If it is a volume: its designation as the title words it, and the whole book's title and key.
    designation: str = ""
    shown_whole: str = ""
    whole_key: str = ""
    # The folded words of its title that may be proper names.
    names: tuple[str, ...] = ()
    # The keys of the subject headings that say what it is about.
    headings: tuple[str, ...] = ()
    # The keys of the other titles that its title holds, as in "Night (La nuit)".
    inner_titles: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        """The key of the original title if the record names one, else that of its own."""
        return self.original or self.own

    @property
    def title_keys(self) -> set[str]:
        """The keys of its own title and of the original's, and of their cycles and volumes."""
        return {self.own, self.original, self.whole, self.part, self.original_whole, self.original_part} - {
            ""
        }

    def corrected(self, wrong: str, right: str) -> "Mention":
        """Return the mention, with a note that its work is not to have the title `wrong`."""
        return self._replace(corrections=(*self.corrections, (wrong, right))) if wrong else self

    @property
    def blocks(self) -> set[str]:
        """The keys that this mention is filed under.

        No rule relates two mentions unless a chain of shared keys leads from one to the other. An import
        therefore groups only the blocks that it touches.
        """
        found = {*self.ties, self.uniform, *self.anonymous_keys}
        found.update(map(initialled, (self.author, *self.aliases)))
        if self.author and self.role == Role.BOOK:
            found.add(transliteration_key(self))
        return found - {""}


def by(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Sort items into lists by a key, keeping their order."""
    found = defaultdict(list)
    for item in items:
        found[key(item)].append(item)
    return found


def initialled(name: str) -> str:
    """Shorten a name to its initial and surname, as "j runeberg". One word, or an ID, stays as it is."""
    forenames, _, surname = name.rpartition(" ")
    return f"{forenames[0]} {surname}" if forenames else surname


def transliteration_key(book: Mention) -> str:
    """Return a key that is the same for two transliterations of the author of one book."""
    return f"{book.author.rpartition(' ')[2][:2]}|{book.key}"
