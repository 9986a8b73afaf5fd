"""Cards, which hold what a list shows of each thing: its picture, its name, and a line or two."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from zlib import crc32

from django.utils.text import Truncator

from graph import fields
from graph import vocabulary as v
from graph.access.loader import DATE_TERMS
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.read import Directory, Entry
from graph.kinds import Kind
from web.card_details import card_details
from web.pictures import picture_url

PALETTES = 12
MOTIFS = 6
MAX_COVER_TITLE = 70
SHOWN_AUTHORS = 2
_CARD_TERMS = (*DATE_TERMS, v.CREATOR, v.MAIN_CREATOR)


@dataclass(frozen=True)
class Card:
    """A thing as a list shows it. It is immutable, so it can be the key of its cached markup."""

    ref: Ref
    authors: tuple[Ref, ...] = ()
    # A badge that says why it is on this shelf, such as its number in a series.
    note: str = ""
    # How many works its page lists, for a thing that is not a work.
    count: int = 0
    # What sets a work apart, such as "omnibus" or its language: see `web.card_details`.
    details: tuple[str, ...] = ()

    @property
    def is_work(self) -> bool:
        """Whether it is a work, and so is drawn with a cover."""
        return self.ref.thing.kind is Kind.WORK

    @property
    def is_person(self) -> bool:
        """Whether it is an author or a character, and so is drawn with a portrait."""
        return self.ref.thing.kind in (Kind.AUTHOR, Kind.CHARACTER)

    @property
    def is_shown_as_book(self) -> bool:
        """Whether it goes in a row of covers, not in a list of names: it is a work, or has a badge."""
        return self.is_work or bool(self.note)

    @property
    def shown_authors(self) -> tuple[Ref, ...]:
        """The first few authors, for whom there is room under a cover."""
        return self.authors[:SHOWN_AUTHORS]

    @property
    def has_more_authors(self) -> bool:
        """Whether `shown_authors` leaves some out."""
        return len(self.authors) > SHOWN_AUTHORS

    @property
    def year(self) -> int | None:
        """The year that the directory has for it, such as that of a work's first publication."""
        return self.ref.thing.year

    @property
    def picture(self) -> str:
        """The address of its cover or portrait in the size for lists, or an empty string."""
        return picture_url(self.ref.thing.picture)

    @property
    def large_picture(self) -> str:
        """The address of its cover or portrait in the size for its own page, or an empty string."""
        return picture_url(self.ref.thing.picture, "large")

    @property
    def cover_author(self) -> str:
        """The name that its typographic cover has above the title, if any."""
        return self.authors[0].name if self.authors else ""

    @property
    def cover_title(self) -> str:
        """Its title, shortened to fit a typographic cover."""
        title = self.ref.name
        # Truncator is slow, even when it has nothing to cut.
        return Truncator(title).chars(MAX_COVER_TITLE) if len(title) > MAX_COVER_TITLE else title

    @property
    def design(self) -> str:
        """The CSS classes of its typographic cover: colours, a motif and a size of type.

        One author's books share a motif, as they would at a publisher's.
        """
        own_hash = crc32(self.ref.thing.id.encode())
        motif_hash = own_hash // PALETTES
        if self.authors:
            author = self.authors[0]
            motif_hash = crc32((author.entry.id if author.entry else author.label).encode())
        return f"ink-{own_hash % PALETTES} motif-{motif_hash % MOTIFS} type-{_type_size(self.ref.name)}"

    @property
    def initials(self) -> str:
        """The initials of the first and the last capitalised word of its name, for a portrait."""
        letters = [word[0] for word in self.ref.name.split() if word[0].isupper()] or [self.ref.name[0]]
        return letters[0] + (letters[-1] if len(letters) > 1 else "")


def _type_size(title: str) -> str:
    longest_word = max(map(len, title.split()), default=0)
    if longest_word > 11 or len(title) > 44:
        return "s"
    if longest_word > 9 or len(title) > 22:
        return "m"
    return "l"


def cards(localized: LocalizedCatalogue, numbers: Iterable[int]) -> list[Card]:
    """Return the cards of the things with these numbers, in the order given.

    That takes two queries, and a few more if some of the cards have details.
    """
    entries = localized.entries(numbers)
    localized.graph.load((entry.iri for entry in entries if entry.kind is Kind.WORK), _CARD_TERMS)
    # The directory knows the authors already, so their names need only one more query.
    authors = localized.directory.targets([entry.number for entry in entries], fields.AUTHORS)
    refs = localized.refs_by_number([*(entry.number for entry in entries), *authors])[: len(entries)]
    details = card_details(localized, refs)
    return [
        Card(
            ref,
            creators(localized, ref.thing.iri),
            count=_work_count(localized.directory, ref.thing),
            details=tuple(details.get(ref.thing.number, ())),
        )
        for ref in refs
    ]


def _work_count(directory: Directory, entry: Entry) -> int:
    """Return how many works a thing's page lists. Of a person who has written books, only those count."""
    if entry.kind is Kind.AUTHOR:
        own_books = directory.books(directory.sources(entry.number, fields.AUTHORS, kind=Kind.WORK))
        if len(own_books):
            return len(own_books)
    return int(directory.things["works"][entry.number])


def creators(localized: LocalizedCatalogue, work: str) -> tuple[Ref, ...]:
    """Return a work's authors: the main one first, if the data names one, and plain-text names last."""
    main = localized.graph.links(work, v.MAIN_CREATOR)
    refs = linked(localized.refs(localized.graph.links(work, v.CREATOR)))
    plain_names = localized.refs(localized.graph.texts(work, v.CREATOR))
    return (*sorted(refs, key=lambda ref: ref.thing.iri not in main), *plain_names)


def linked(refs: Sequence[Ref]) -> list[Ref]:
    """Return the values that have a page, leaving out plain text."""
    return [ref for ref in refs if ref.entry]


def unlinked(values: Mapping[str, Sequence[Ref]]) -> dict[str, list[str]]:
    """Return the labels of the values that have no page, under each key that has any."""
    texts = {key: [ref.label for ref in refs if not ref.entry] for key, refs in values.items()}
    return {key: found for key, found in texts.items() if found}
