"""Loads a person with all that their page and their JSON show."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Term, Text
from web.profiles import Award, Profile, awards, load_around, profile

# How many related people or characters each list on the page has at most.
SHOWN_RELATIVES = 60


@dataclass(frozen=True)
class LifeEvent:
    """A birth or a death, of which the date, the places or both are known."""

    date: Ref | None
    year: int | None
    places: tuple[Ref, ...]

    @property
    def is_only_a_year(self) -> bool:
        """Whether it says no more than the years under the person's name do."""
        return not self.places and self.date is not None and self.date.label == str(self.year)


@dataclass(frozen=True)
class Author:
    """A person in the reader's language. Their works are listed apart, by `works_of`."""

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
    # The people whom this person has influenced, and the characters that portray them.
    influenced: list[Ref]
    portrayed_as: list[Ref]
    picture_facts: tuple[Fact, ...]

    @property
    def fact_values(self) -> dict[str, tuple[Ref, ...]]:
        """The values of each of `fields.AUTHOR_FACTS` by its name, even if there are none."""
        values = {fact.field: fact.values for fact in self.facts}
        return {field.name: values.get(field, ()) for field in fields.AUTHOR_FACTS}


def load_author(localized: LocalizedCatalogue, entry: Entry) -> Author:
    """Read a person from the catalogue, with their awards, portraits and related people."""
    graph, directory, iri = localized.graph, localized.directory, entry.iri
    load_around(localized, entry, (*fields.AWARDS.terms, v.PICTURE))

    def refs(numbers: set[int]) -> list[Ref]:
        others = np.fromiter(numbers - {entry.number}, np.int32)
        return localized.refs_by_number(directory.by_name(others, localized.language)[:SHOWN_RELATIVES])

    def linking_here(field: Field) -> set[int]:
        return set(directory.sources(entry.number, field).tolist())

    pen_names = linking_here(fields.REAL_NAME)
    real_names = set(directory.targets(entry.number, fields.REAL_NAME).tolist())
    picture_fields = (fields.PICTURE_ARTISTS, fields.PICTURE_KEYWORDS)
    return Author(
        profile=profile(localized, entry),
        birth=_life_event(localized, iri, fields.BORN, fields.BIRTHPLACE),
        death=_life_event(localized, iri, fields.DIED, fields.DEATHPLACE),
        facts=localized.facts(iri, fields.AUTHOR_FACTS),
        biography=localized.prose(iri, fields.BIOGRAPHY),
        own_words=localized.prose(iri, fields.OWN_WORDS),
        text_sample=localized.prose(iri, fields.TEXT_SAMPLE),
        further_notes=localized.prose(iri, fields.FURTHER_NOTES),
        awards=awards(localized, iri),
        pen_names=refs(pen_names - real_names),
        pen_name_of=[*refs(real_names - pen_names), *localized.refs(graph.texts(iri, v.SAME_PERSON))],
        also_known_as=refs(pen_names & real_names),
        influenced=refs(linking_here(fields.INFLUENCES)),
        portrayed_as=refs(linking_here(fields.PORTRAYS)),
        picture_facts=tuple(
            fact for node in graph.links(iri, v.PICTURE) for fact in localized.facts(node, picture_fields)
        ),
    )


def works_of(localized: LocalizedCatalogue, people: int | list[int], *roles: Field) -> Numbers:
    """Return the works that link to the people by any of the given fields, the oldest first."""
    directory = localized.directory
    return directory.by_year(directory.sources(people, *roles, kind=Kind.WORK), localized.language)


def _life_event(
    localized: LocalizedCatalogue, iri: str, date_field: Field, place_field: Field
) -> LifeEvent | None:
    """Return a birth or a death, or None if nothing is known. Of several dates, the most exact is used."""

    def exactness(date: Term) -> tuple[int, str]:
        label = localized.date(date).label
        return len(label), label

    date = max(localized.graph.values(iri, *date_field.terms), key=exactness, default=None)
    places = localized.values(iri, place_field)
    if date is None:
        return LifeEvent(None, None, places) if places else None
    return LifeEvent(localized.date(date), localized.graph.year(date), places)
