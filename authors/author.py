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

    @property
    def fact_values(self) -> dict[str, tuple[Ref, ...]]:
        """The values of each of `fields.AUTHOR_FACTS` by its name, even if there are none."""
        values = {fact.field: fact.values for fact in self.facts}
        return {field.name: values.get(field, ()) for field in fields.AUTHOR_FACTS}


def load_author(localized: LocalizedCatalogue, entry: Entry) -> Author:
    graph, directory, iri = localized.graph, localized.directory, entry.iri
    load_around(localized, entry, (*fields.AWARDS.terms, v.PICTURE))

    def refs(numbers: set[int]) -> list[Ref]:
        return localized.listed(
            directory.by_name(_array(numbers - {entry.number}), localized.language)[:SHOWN_RELATIVES]
        )

    def pointing(field: Field) -> set[int]:
        return set(directory.sources(entry.number, field).tolist())

    inward, outward = (
        pointing(fields.REAL_NAME),
        set(directory.targets(entry.number, fields.REAL_NAME).tolist()),
    )
    picture_fields = (fields.PICTURE_ARTISTS, fields.PICTURE_KEYWORDS)
    return Author(
        profile=profile(localized, entry),
        birth=_event(localized, iri, fields.BORN, fields.BIRTHPLACE),
        death=_event(localized, iri, fields.DIED, fields.DEATHPLACE),
        facts=localized.facts(iri, fields.AUTHOR_FACTS),
        biography=localized.prose(iri, fields.BIOGRAPHY),
        own_words=localized.prose(iri, fields.OWN_WORDS),
        text_sample=localized.prose(iri, fields.TEXT_SAMPLE),
        further_notes=localized.prose(iri, fields.FURTHER_NOTES),
        awards=awards(localized, iri),
        pen_names=refs(inward - outward),
        pen_name_of=[*refs(outward - inward), *localized.refs(graph.texts(iri, v.SAME_PERSON))],
        also_known_as=refs(inward & outward),
        influenced=refs(pointing(fields.INFLUENCES)),
        portrayed_as=refs(pointing(fields.PORTRAYS)),
        picture_facts=tuple(
            f for node in graph.links(iri, v.PICTURE) for f in localized.facts(node, picture_fields)
        ),
    )


def works_of(localized: LocalizedCatalogue, people: int | list[int], *roles: Field) -> Numbers:
    """In order of time."""
    directory = localized.directory
    return directory.by_year(directory.sources(people, *roles, kind=Kind.WORK), localized.language)


def _array(numbers: set[int]) -> Numbers:
    return np.fromiter(numbers, np.int32)


def _event(localized: LocalizedCatalogue, iri: str, when: Field, where: Field) -> LifeEvent | None:
    """Of several dates, the most exact one."""
    dates = localized.graph.values(iri, *when.terms)
    date = max(dates, key=lambda date: (len(label := localized.date(date).label), label), default=None)
    places = localized.values(iri, where)
    if date is None:
        return LifeEvent(None, None, places) if places else None
    return LifeEvent(localized.date(date), localized.graph.year(date), places)
