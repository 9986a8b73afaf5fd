"""Things whose page is mainly a list of what links to them: concepts, places, times, schools and so on."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext_lazy as _

from graph import fields
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.layout import ROLE, Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.pagination import Listing, ordered
from web.profiles import Profile, load_around, profile

SHOWN_RELATIVES = 60
_FACTS = (fields.ERAS, fields.TIMES, fields.SETTINGS, fields.PLACES, fields.AUTHORS, fields.KEYWORDS)
_COVERS = (fields.COVER_KEYWORDS,)
_ABOUT = tuple(field for field in fields.LINKS if field not in (*_COVERS, fields.YEARS))
_NAMED_ROLES = tuple(field for field in fields.LINKS if field.inverse)
_OTHER_ROLES = tuple(field for field in fields.LINKS if not field.inverse)
_HEADINGS = {
    Kind.PLACE: _("Books set here"),
    Kind.TIME: _("Books set in this time"),
    Kind.ADAPTATION: _("Based on"),
}


@dataclass(frozen=True)
class Topic:
    profile: Profile
    facts: tuple[Fact, ...]
    broader: list[Ref]
    narrower: list[Ref]
    # Those that do not fit in `narrower`.
    more_narrower: Numbers
    coordinates: tuple[float, float] | None
    # Itself, and all that counts as it: narrower things, and the same subject in other vocabularies.
    scope: Numbers


def load_topic(localized: LocalizedCatalogue, entry: Entry) -> Topic:
    directory = localized.directory
    load_around(localized, entry)
    main = int(directory.stands_for[entry.number])
    selves = np.append(directory.sources(main, fields.MATCHES), np.int32(main))

    def relatives(numbers: Numbers) -> Numbers:
        """Those with books first. A vocabulary may link to concepts that it does not name."""
        numbers = numbers[~np.isin(numbers, selves) & (directory.things["named"] | directory.in_use)[numbers]]
        numbers = directory.by_name(numbers, localized.language)
        return numbers[np.argsort(~directory.in_use[numbers], kind="stable")]

    narrower = relatives(directory.narrower(selves))
    return Topic(
        profile=profile(localized, entry),
        facts=localized.facts(entry.iri, _FACTS),
        broader=[
            *localized.listed(relatives(directory.broader(selves))[:SHOWN_RELATIVES]),
            *localized.refs(localized.graph.texts(entry.iri, *fields.BROADER.terms)),
        ],
        narrower=localized.listed(narrower[:SHOWN_RELATIVES]),
        more_narrower=narrower[SHOWN_RELATIVES:],
        coordinates=coordinates(localized.graph, entry.iri),
        scope=directory.with_narrower(main),
    )


def topic_listings(localized: LocalizedCatalogue, topic: Topic, order: str) -> Iterator[Listing]:
    directory, scope, kind = localized.directory, topic.scope, topic.profile.ref.thing.kind

    def by_name(numbers: Numbers) -> Numbers:
        return directory.by_name(numbers, localized.language)

    works = directory.sources(scope, *_ABOUT, kind=Kind.WORK)
    others = directory.sources(scope, *_OTHER_ROLES)
    people = directory.only(others, Kind.AUTHOR)
    if kind is Kind.SCHOOL:
        yield Listing(Kind.AUTHOR.plural, by_name(people), "authors", size=24)
        works = np.union1d(works, directory.sources(people, fields.AUTHORS, kind=Kind.WORK))
    yield Listing(_HEADINGS.get(kind, Kind.WORK.plural), ordered(localized, works, order), order=order)
    if kind is Kind.TIME:
        published = directory.sources(scope, fields.YEARS, kind=Kind.WORK)
        yield Listing(_("Published this year"), by_name(published), "published")
    covers = directory.sources(scope, *_COVERS, kind=Kind.WORK)
    yield Listing(_("On the cover"), ordered(localized, covers, "newest"), "covers", size=12)
    if kind is not Kind.SCHOOL:
        yield Listing(Kind.AUTHOR.plural, by_name(people), "authors", size=24)
    named = directory.links_to(scope, *_NAMED_ROLES)
    for field in _NAMED_ROLES:
        found = np.unique(named["source"][named["role"] == ROLE[field]])
        yield Listing(field.inverse, by_name(found[directory.kinds[found] > 0]), field.name, size=12)
    for other in (Kind.CHARACTER, Kind.SERIES, Kind.SCHOOL, Kind.AWARD):
        found = np.setdiff1d(directory.only(others, other), scope)
        yield Listing(other.plural, by_name(found), other.path, size=12)
    yield Listing(fields.NARROWER.label, topic.more_narrower, "narrower", size=SHOWN_RELATIVES)


def about_listing(localized: LocalizedCatalogue, entry: Entry) -> Listing:
    """A work, a series or an award can be another book's subject."""
    works = localized.directory.sources(entry.number, *fields.SUBJECTS, kind=Kind.WORK)
    return Listing(
        _("Books about this"), ordered(localized, works[works != entry.number], "newest"), "about", size=12
    )


def award_listing(localized: LocalizedCatalogue, topic: Topic) -> Listing:
    """Winners by year, the latest first. Works and people stand together."""
    directory = localized.directory
    links = directory.links_to(topic.scope, fields.AWARDS)
    links = links[directory.kinds[links["source"]] > 0]
    links = links[
        np.lexsort((directory.things[f"rank_{localized.language}"][links["source"]], -links["value"]))
    ]
    years = {at: str(int(year)) for at, year in enumerate(links["value"].tolist()) if not np.isnan(year)}
    return Listing(_("Winners"), links["source"], notes=years)


def coordinates(graph: TripleLoader, iri: str) -> tuple[float, float] | None:
    """Sources may disagree, and the median is not pulled away by one that is far off."""
    middle = []
    for term, limit in ((v.LATITUDE, 90), (v.LONGITUDE, 180)):
        numbers = []
        for text in graph.texts(iri, term):
            try:
                numbers.append(float(text.text.replace(",", ".")))
            except ValueError:
                continue
        if not (numbers := [number for number in numbers if abs(number) <= limit]):
            return None
        middle.append(statistics.median_low(numbers))
    return middle[0], middle[1]
