"""A person, as their page and their JSON show them."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Text
from web.profiles import Award, Profile, awards, load_around, profile

FACTS = (
    fields.OCCUPATION,
    fields.NATIONALITY,
    fields.MOTHER_TONGUE,
    fields.GENDER,
    fields.LIVED_IN,
    fields.EDUCATION,
    fields.STUDIED_IN,
    fields.ACTIVE_YEARS,
    fields.SCHOOLS,
    fields.INFLUENCES,
    fields.POSITIONS,
    fields.HOBBIES,
    fields.REGIONAL_LIBRARY,
    fields.KEYWORDS,
)
SHOWN_RELATIVES = 60


@dataclass(frozen=True)
class LifeEvent:
    date: Ref | None
    year: int | None
    places: tuple[Ref, ...]


@dataclass(frozen=True)
class Author:
    profile: Profile
    birth: LifeEvent | None
    death: LifeEvent | None
    facts: tuple[Fact, ...]
    biography: tuple[Text, ...]
    own_words: tuple[Text, ...]
    text_sample: tuple[Text, ...]
    further_notes: tuple[Text, ...]
    awards: tuple[Award, ...]
    pen_names: list[Ref]
    pen_name_of: list[Ref]
    # When the data links two names both ways, it does not say which is the pen name.
    also_known_as: list[Ref]
    influenced: list[Ref]
    portrayed_as: list[Ref]
    picture_facts: tuple[Fact, ...]


def load_author(reading: LocalizedCatalogue, entry: Entry) -> Author:
    graph, directory, iri = reading.graph, reading.directory, entry.iri
    load_around(reading, entry, (*fields.AWARDS.terms, v.PICTURE))

    def refs(numbers: set[int]) -> list[Ref]:
        return reading.listed(
            directory.by_name(_array(numbers - {entry.number}), reading.language)[:SHOWN_RELATIVES]
        )

    def pointing(field: Field) -> set[int]:
        return set(directory.sources(entry.number, field).tolist())

    inward, outward = (
        pointing(fields.REAL_NAME),
        set(directory.targets(entry.number, fields.REAL_NAME).tolist()),
    )
    picture_fields = (fields.PICTURE_ARTISTS, fields.PICTURE_KEYWORDS)
    return Author(
        profile=profile(reading, entry),
        birth=_event(reading, iri, fields.BORN, fields.BIRTHPLACE),
        death=_event(reading, iri, fields.DIED, fields.DEATHPLACE),
        facts=reading.facts(iri, FACTS),
        biography=reading.prose(iri, fields.BIOGRAPHY),
        own_words=reading.prose(iri, fields.OWN_WORDS),
        text_sample=reading.prose(iri, fields.TEXT_SAMPLE),
        further_notes=reading.prose(iri, fields.FURTHER_NOTES),
        awards=awards(reading, iri),
        pen_names=refs(inward - outward),
        pen_name_of=[*refs(outward - inward), *reading.refs(graph.texts(iri, v.SAME_PERSON))],
        also_known_as=refs(inward & outward),
        influenced=refs(pointing(fields.INFLUENCES)),
        portrayed_as=refs(pointing(fields.PORTRAYS)),
        picture_facts=tuple(
            f for node in graph.links(iri, v.PICTURE) for f in reading.facts(node, picture_fields)
        ),
    )


def works_of(reading: LocalizedCatalogue, people: int | list[int], *roles: Field) -> Numbers:
    """In order of time."""
    directory = reading.directory
    return directory.by_year(directory.sources(people, *roles, kind=Kind.WORK), reading.language)


def _array(numbers: set[int]) -> Numbers:
    return np.fromiter(numbers, np.int32)


def _event(reading: LocalizedCatalogue, iri: str, when: Field, where: Field) -> LifeEvent | None:
    """Of several dates, the most exact one."""
    dates = reading.graph.values(iri, *when.terms)
    date = max(dates, key=lambda date: (len(label := reading.date(date).label), label), default=None)
    places = reading.values(iri, where)
    if date is None:
        return LifeEvent(None, None, places) if places else None
    return LifeEvent(reading.date(date), reading.graph.year(date), places)
