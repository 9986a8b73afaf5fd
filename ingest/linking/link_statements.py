"""The statements that an accepted link adds to the catalogue.

All are made about our IRI. Theirs gets no name or type, so it never becomes the IRI of the thing's page.
"""

from collections.abc import Iterator, Sequence

from graph import vocabulary as v
from graph.access.loader import Aliases
from graph.kinds import Kind
from graph.rdf.terms import Statement, Text, digest
from graph.text.languages import PORTAL_LANGUAGES
from ingest.linking.descriptions import PLACE_TYPE
from ingest.linking.names import compatible_types
from ingest.linking.proposals import Side
from ingest.linking.scorer import Profiler
from ingest.linking.things import Thing

# A stand-in is a parent that a link adds because the catalogue lacks it. Its IRI sorts after our others, so
# if it is later joined to one of them, that one names the page.
STAND_IN_PREFIX = v.OWN + "via:"
MAX_ADDED_NAMES = 40


def link_statements(kind: Kind, ours: Side, theirs: Side, aliases: Aliases) -> Iterator[Statement]:
    """Yield the statements for a link. They only fill gaps, and never contradict what we have."""
    our_thing, their_thing = ours.thing, theirs.thing
    yield our_thing.iri, v.IDENTICAL, their_thing.iri
    yield from _name_statements(kind, our_thing, their_thing)
    known = {*our_thing.links, *aliases.expand([our_thing.iri])}
    yield from ((our_thing.iri, v.WEB_LINK, Text(link)) for link in their_thing.links if link not in known)
    if kind is Kind.AUTHOR:
        for term, our_year, their_year in (
            (v.BORN, our_thing.born, their_thing.born),
            (v.DIED, our_thing.died, their_thing.died),
        ):
            if their_year and not our_year:
                date = f"{v.YEARS}{their_year}"
                yield from (
                    (our_thing.iri, term, date),
                    (date, v.TYPE, v.DATE),
                    (date, v.NAME, Text(str(their_year))),
                )
        return
    if not our_thing.points:
        yield from _position_statements(our_thing.iri, their_thing)
    yield from _parent_statements(kind, ours, theirs)


def _name_statements(kind: Kind, our_thing: Thing, their_thing: Thing) -> Iterator[Statement]:
    """Yield their names as labels in the languages that ours lacks, and the rest as other names."""
    languages = {name.language for name in our_thing.names}
    texts = {name.text for name in our_thing.all_names}
    variants = []
    for name in their_thing.all_names:
        # A person is "Surname, Forename" in every language, whatever other datasets do.
        is_label = kind is not Kind.AUTHOR and name in their_thing.names and name.language in PORTAL_LANGUAGES
        if is_label and name.language not in languages:
            languages.add(name.language)
            yield our_thing.iri, v.LABEL, name
        elif name.text not in texts:
            variants.append(name)
        texts.add(name.text)
    term = v.PERSON_OTHER_NAME if kind is Kind.AUTHOR else v.OTHER_NAME
    # Of a capital's hundred names, those in the Latin alphabet are the likeliest to be typed here.
    variants.sort(key=lambda name: (name.language not in PORTAL_LANGUAGES, max(name.text) > "\u024f"))
    yield from ((our_thing.iri, term, name) for name in variants[:MAX_ADDED_NAMES])


def _position_statements(iri: str, thing: Thing) -> Iterator[Statement]:
    for north, east in thing.points[:1]:
        yield iri, v.LATITUDE, Text(f"{north:.5f}")
        yield iri, v.LONGITUDE, Text(f"{east:.5f}")


def _parent_statements(kind: Kind, ours: Side, theirs: Side) -> Iterator[Statement]:
    """Yield their chain of parents, up to the first that our thing is already within."""
    their_ancestors = {thing.iri: thing for thing in theirs.ancestors}
    our_ancestors = {thing.iri for thing in ours.ancestors}
    # The IRI that each of their things has in our catalogue.
    local_iris = {theirs.iri: ours.iri}
    queue = [theirs.thing]
    for child in queue:
        for parent in (their_ancestors[iri] for iri in child.parents if iri in their_ancestors):
            if parent.iri not in local_iris:
                if counterpart := _counterpart(kind, parent, ours.ancestors):
                    local_iris[parent.iri] = counterpart.iri
                else:
                    local_iris[parent.iri] = STAND_IN_PREFIX + digest(parent.iri)
                    yield from _stand_in_statements(kind, local_iris[parent.iri], parent)
                    queue.append(parent)
            parent_iri = local_iris[parent.iri]
            is_known = child is theirs.thing and parent_iri in our_ancestors
            if not is_known or parent_iri.startswith(STAND_IN_PREFIX):
                yield local_iris[child.iri], v.BROADER, parent_iri


def _counterpart(kind: Kind, parent: Thing, ours: Sequence[Thing]) -> Thing | None:
    """Return the one of our things that has the name of their parent and a compatible type, if any."""
    make_profile = Profiler({}, kind)
    theirs = make_profile(parent)
    for own in map(make_profile, ours):
        # A stand-in is described again, so that it outlives the link that first brought it.
        is_real = not own.thing.iri.startswith(STAND_IN_PREFIX)
        if (
            is_real
            and compatible_types(own.type, theirs.type)
            and not own.keys.keys().isdisjoint(theirs.keys)
        ):
            return own.thing
    return None


def _stand_in_statements(kind: Kind, iri: str, thing: Thing) -> Iterator[Statement]:
    yield iri, v.TYPE, v.PLACE_CLASS if kind is Kind.PLACE else v.KEYWORD_CLASS
    yield iri, v.IDENTICAL, thing.iri
    label = Text(thing.label)
    yield iri, v.LABEL, label
    yield from _name_statements(kind, Thing(iri, kind, (label,)), thing)
    yield from _position_statements(iri, thing)
    if thing.type:
        yield iri, PLACE_TYPE, Text(str(thing.type))
