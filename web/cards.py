"""Things as they stand on a shelf: a cover or a portrait, a name, and a line or two."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from zlib import crc32

from graph import fields
from graph import vocabulary as v
from graph.access.loader import DATE_TERMS
from graph.access.localized import LocalizedCatalogue, Ref
from graph.kinds import Kind
from web.pictures import picture_url

PALETTES = 12
MOTIFS = 6
_CARD_TERMS = (*DATE_TERMS, v.CREATOR, v.MAIN_CREATOR)


@dataclass(frozen=True)
class Card:
    ref: Ref
    authors: tuple[Ref, ...] = ()
    # A word on why it is on this shelf, such as its number in a series.
    note: str = ""
    # How many works its page lists, for a thing that is not a work.
    count: int = 0

    @property
    def is_work(self) -> bool:
        return self.ref.thing.kind is Kind.WORK

    @property
    def is_person(self) -> bool:
        return self.ref.thing.kind in (Kind.AUTHOR, Kind.CHARACTER)

    @property
    def year(self) -> int | None:
        return self.ref.thing.year

    @property
    def picture(self) -> str:
        return picture_url(self.ref.thing.picture)

    @property
    def large_picture(self) -> str:
        return picture_url(self.ref.thing.picture, "large")

    @property
    def design(self) -> str:
        """The classes of its typographic cover. One author's books share a motif, as a publisher's would."""
        own = crc32(self.ref.thing.id.encode())
        author = own // PALETTES
        if self.authors:
            first = self.authors[0]
            author = crc32((first.entry.id if first.entry else first.label).encode())
        longest = max(map(len, self.ref.name.split()), default=0)
        length = len(self.ref.name)
        size = "s" if longest > 11 or length > 44 else "m" if longest > 9 or length > 22 else "l"
        return f"ink-{own % PALETTES} motif-{author % MOTIFS} type-{size}"

    @property
    def initials(self) -> str:
        letters = [word[0] for word in self.ref.name.split() if word[0].isupper()] or [self.ref.name[0]]
        return letters[0] + (letters[-1] if len(letters) > 1 else "")


def cards(localized: LocalizedCatalogue, numbers: Iterable[int]) -> list[Card]:
    """In the order given, with two queries however many there are."""
    entries = localized.entries(numbers)
    localized.graph.load((entry.iri for entry in entries if entry.kind is Kind.WORK), _CARD_TERMS)
    # The directory knows the authors already, so their names need only one more query.
    authors = localized.directory.targets([entry.number for entry in entries], fields.AUTHORS)
    refs = localized.listed([*(entry.number for entry in entries), *authors])[: len(entries)]
    counts = localized.directory.things["works"]
    return [
        Card(ref, creators(localized, ref.thing.iri), count=int(counts[ref.thing.number])) for ref in refs
    ]


def creators(localized: LocalizedCatalogue, work: str) -> tuple[Ref, ...]:
    """The main author first, if the data says who that is. Names that are only text come last."""
    main = localized.graph.links(work, v.MAIN_CREATOR)
    refs = linked(localized.refs(localized.graph.links(work, v.CREATOR)))
    named = localized.refs(localized.graph.texts(work, v.CREATOR))
    return (*sorted(refs, key=lambda ref: ref.thing.iri not in main), *named)


def linked(refs: Sequence[Ref]) -> list[Ref]:
    return [ref for ref in refs if ref.entry]


def unlinked(values: Mapping[str, Sequence[Ref]]) -> dict[str, list[str]]:
    """For each key that has them, the values with no page."""
    texts = {key: [ref.label for ref in refs if not ref.entry] for key, refs in values.items()}
    return {key: found for key, found in texts.items() if found}
