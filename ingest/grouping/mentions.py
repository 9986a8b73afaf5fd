"""What the grouping knows of a record: each work that it names, as keys."""

from enum import StrEnum
from typing import NamedTuple


class Role(StrEnum):
    BOOK = "book"
    # A story, poem or play inside a book.
    PIECE = "piece"
    # A title in a book's contents that may be a chapter. It joins a work that exists, and makes none.
    HINT = "hint"
    # An authority record, which has names and no title.
    AUTHORITY = "authority"


class Mode(StrEnum):
    """A novel, its stage version and its comic often share author and title."""

    PROSE = "prose"
    DRAMA = "drama"
    COMICS = "comics"


class Mention(NamedTuple):
    # The IRI of the edition, or of the part of one.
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
    language: str = ""
    is_translation: bool = False
    form: str = ""
    # How many titles the contents of the book have.
    pieces: int = 0
    title: str = ""
    # For librarians: "Aho, Anna: Yö (1950)".
    label: str = ""

    @property
    def key(self) -> str:
        return self.original or self.own

    @property
    def blocks(self) -> set[str]:
        """No rule relates two mentions unless a chain of these leads from one to the other."""
        found = {*self.ties, *map(initialled, (self.author, *self.aliases))}
        if self.author and self.role == Role.BOOK:
            found.add(sound(self))
        return found - {""}


def initialled(name: str) -> str:
    """The name as "j runeberg". One word, or an ID, stays as it is."""
    forenames, _, surname = name.rpartition(" ")
    return f"{forenames[0]} {surname}" if forenames else surname


def sound(book: Mention) -> str:
    """The same for two transliterations of the author of one book."""
    return f"{book.author.rpartition(' ')[2][:2]}|{book.key}"
