from dataclasses import dataclass

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.profiles import Profile, load_around, profile

SHOWN_AUTHORS = 6


@dataclass(frozen=True)
class Character:
    profile: Profile
    keywords: tuple[Ref, ...]
    portrays: tuple[Ref, ...]
    authors: list[Ref]
    # Oldest first.
    works: Numbers


def load_character(reading: LocalizedCatalogue, entry: Entry) -> Character:
    directory = reading.directory
    load_around(reading, entry)
    works = directory.sources(entry.number, kind=Kind.WORK)
    return Character(
        profile=profile(reading, entry),
        keywords=reading.values(entry.iri, fields.KEYWORDS),
        portrays=reading.values(entry.iri, fields.PORTRAYS),
        authors=reading.listed(directory.commonest(works, fields.AUTHORS, count=SHOWN_AUTHORS)),
        works=directory.by_year(works, reading.language),
    )
