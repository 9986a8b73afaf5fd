"""The statements that an accepted link adds to the catalogue.

All are made about our IRI. Theirs gets no name or type, and so never comes to name the thing's page.
"""

from collections.abc import Iterator, Sequence

from graph import vocabulary as v
from graph.access.loader import Aliases
from graph.kinds import Kind
from graph.rdf.terms import Statement, Text, digest
from graph.text.languages import PORTAL_LANGUAGES
from ingest.linking.descriptions import PLACE_TYPE
from ingest.linking.names import compatible
from ingest.linking.proposals import Side
from ingest.linking.scorer import Profiler
from ingest.linking.things import Thing

# For a parent that the catalogue lacks. It sorts after our other IRIs, so it yields to any that joins it.
STAND_INS = v.OWN + "via:"
MAX_BROUGHT_NAMES = 40


def brought(kind: Kind, ours: Side, theirs: Side, aliases: Aliases) -> Iterator[Statement]:
    """What ours has already is never contradicted: only gaps are filled."""
    mine, other = ours.thing, theirs.thing
    yield mine.iri, v.IDENTICAL, other.iri
    yield from _names(kind, mine, other)
    known = {*mine.links, *aliases.expand([mine.iri])}
    yield from ((mine.iri, v.WEB_LINK, Text(link)) for link in other.links if link not in known)
    if kind is Kind.AUTHOR:
        for term, own, year in ((v.BORN, mine.born, other.born), (v.DIED, mine.died, other.died)):
            if year and not own:
                date = f"{v.YEARS}{year}"
                yield from ((mine.iri, term, date), (date, v.TYPE, v.DATE), (date, v.NAME, Text(str(year))))
        return
    if not mine.points:
        yield from _position(mine.iri, other)
    yield from _hierarchy(kind, ours, theirs)


def _names(kind: Kind, mine: Thing, other: Thing) -> Iterator[Statement]:
    languages = {name.language for name in mine.names}
    texts = {name.text for name in mine.all_names}
    variants = []
    for name in other.all_names:
        # A person is "Surname, Forename" in every language, whatever other datasets do.
        is_label = kind is not Kind.AUTHOR and name in other.names and name.language in PORTAL_LANGUAGES
        if is_label and name.language not in languages:
            languages.add(name.language)
            yield mine.iri, v.LABEL, name
        elif name.text not in texts:
            variants.append(name)
        texts.add(name.text)
    term = v.PERSON_OTHER_NAME if kind is Kind.AUTHOR else v.OTHER_NAME
    # Of a capital's hundred names, those in the Latin alphabet are the likeliest to be typed here.
    variants.sort(key=lambda name: (name.language not in PORTAL_LANGUAGES, max(name.text) > "\u024f"))
    yield from ((mine.iri, term, name) for name in variants[:MAX_BROUGHT_NAMES])


def _position(iri: str, thing: Thing) -> Iterator[Statement]:
    for north, east in thing.points[:1]:
        yield iri, v.LATITUDE, Text(f"{north:.5f}")
        yield iri, v.LONGITUDE, Text(f"{east:.5f}")


def _hierarchy(kind: Kind, ours: Side, theirs: Side) -> Iterator[Statement]:
    """Their parents, up to the first that ours is within already."""
    above = {thing.iri: thing for thing in theirs.ancestors}
    names = {theirs.iri: ours.iri}
    pending = [theirs.thing]
    for lower in pending:
        for parent in (above[iri] for iri in lower.parents if iri in above):
            if parent.iri not in names:
                if own := _counterpart(kind, parent, ours.ancestors):
                    names[parent.iri] = own.iri
                else:
                    names[parent.iri] = STAND_INS + digest(parent.iri)
                    yield from _stand_in(kind, names[parent.iri], parent)
                    pending.append(parent)
            is_known = lower is theirs.thing and any(each.iri == names[parent.iri] for each in ours.ancestors)
            if not is_known or names[parent.iri].startswith(STAND_INS):
                yield names[lower.iri], v.BROADER, names[parent.iri]


def _counterpart(kind: Kind, parent: Thing, ours: Sequence[Thing]) -> Thing | None:
    profile = Profiler({}, kind)
    theirs = profile(parent)
    for own in map(profile, ours):
        # A stand-in is described again, so that it outlives the link that first brought it.
        is_real = not own.thing.iri.startswith(STAND_INS)
        if is_real and compatible(own.type, theirs.type) and not own.keys.keys().isdisjoint(theirs.keys):
            return own.thing
    return None


def _stand_in(kind: Kind, iri: str, thing: Thing) -> Iterator[Statement]:
    yield iri, v.TYPE, v.PLACE_CLASS if kind is Kind.PLACE else v.KEYWORD_CLASS
    yield iri, v.IDENTICAL, thing.iri
    label = Text(thing.label)
    yield iri, v.LABEL, label
    yield from _names(kind, Thing(iri, kind, (label,)), thing)
    yield from _position(iri, thing)
    if thing.type:
        yield iri, PLACE_TYPE, Text(str(thing.type))
