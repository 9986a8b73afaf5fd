"""A character, as their page and their JSON show them."""

from dataclasses import dataclass

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.profiles import Profile, load_around, profile
from works.reading_order import series_named_after

SHOWN_AUTHORS = 6


@dataclass(frozen=True)
class Character:
    """A fictional character, with the real people whom they portray and the books that they appear in."""

    profile: Profile
    keywords: tuple[Ref, ...]
    portrays: tuple[Ref, ...]
    authors: list[Ref]
    # The story's series that are named after them.
    series: list[Ref]
    # Oldest first.
    works: Numbers


def load_character(localized: LocalizedCatalogue, entry: Entry) -> Character:
    """Read a character from the catalogue, with the authors who have written most books about them."""
    directory = localized.directory
    load_around(localized, entry)
    works = directory.sources(entry.number, kind=Kind.WORK)
    return Character(
        profile=profile(localized, entry),
        keywords=localized.values(entry.iri, fields.KEYWORDS),
        portrays=localized.values(entry.iri, fields.PORTRAYS),
        authors=localized.refs_by_number(directory.commonest(works, fields.AUTHORS, count=SHOWN_AUTHORS)),
        series=localized.refs_by_number(series_named_after(directory, entry.number)),
        works=directory.by_year(works, localized.language),
    )
