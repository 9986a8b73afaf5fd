"""The lists of books and people on the pages of works, series and topics, in the order shown."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext_lazy as _

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import ROLE, Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.pagination import WORK_ORDERS, Listing, in_order
from works.series import Series
from works.topics import SHOWN_RELATIVES, Topic
from works.work import collections, contents

SHOWN_COLLECTIONS = 6
MIN_REPRINTED = 3

# Covers and years of publication have listings of their own.
_PUBLISHED = (fields.YEARS, fields.ORIGINAL_YEAR)
_NOT_ABOUT = (fields.COVER_KEYWORDS, fields.OTHER_HEADINGS, *_PUBLISHED)
_ABOUT = tuple(field for field in fields.LINKS if field not in _NOT_ABOUT)
_ROLES_WITH_HEADING = tuple(field for field in fields.LINKS if field.inverse_heading)
_OTHER_ROLES = tuple(field for field in fields.LINKS if not field.inverse_heading)
_HEADINGS = {
    Kind.PLACE: _("Books set here"),
    Kind.TIME: _("Books set in this time"),
    Kind.ADAPTATION: _("Based on"),
}


def work_listings(localized: LocalizedCatalogue, work: Entry) -> Iterator[Listing]:
    """Yield the stories in a work, the collections that it is in, and the books about it."""
    heading = (
        _("Bound with it in some editions") if _is_one_story(localized, work) else _("In this collection")
    )
    yield Listing(heading, contents(localized, work), "contains", size=12)
    yield Listing(
        fields.COLLECTIONS.label, collections(localized, work), "collections", size=SHOWN_COLLECTIONS
    )
    yield _books_about(localized, work)


def series_listings(localized: LocalizedCatalogue, series: Series, all_works: Numbers) -> Iterator[Listing]:
    """Yield the works of a series, the rest of `all_works` as its sub-series', and the books about it."""
    works = series.order.works
    notes = {
        position: f"{round(part, 2):.10g}"
        for position, part in enumerate(series.order.parts.tolist())
        if not np.isnan(part)
    }
    yield Listing(_("Reading order") if series.is_story else Kind.WORK.plural, works, notes=notes)
    yield Listing(
        _("In its sub-series"), in_order(localized, np.setdiff1d(all_works, works), "oldest"), "sub"
    )
    yield _books_about(localized, series.profile.ref.thing)


def topic_listings(localized: LocalizedCatalogue, topic: Topic) -> Iterator[Listing]:
    """Yield what links to a topic, by kind and by role."""
    directory, scope, kind = localized.directory, topic.scope, topic.profile.ref.thing.kind

    def by_name(numbers: Numbers) -> Numbers:
        return directory.by_name(numbers, localized.language)

    def best_first(numbers: Numbers) -> Numbers:
        return in_order(localized, numbers, "known")

    works = directory.sources(scope, *_ABOUT, kind=Kind.WORK)
    if not len(works):
        # The page of a heading that is no subject lists the books that have it.
        works = directory.sources(scope, fields.OTHER_HEADINGS, kind=Kind.WORK)
    others = directory.sources(scope, *_OTHER_ROLES)
    people = directory.only(others, Kind.AUTHOR)
    if kind is Kind.SCHOOL:
        # A school is its members: they come first, and their works count as the school's.
        yield Listing(Kind.AUTHOR.plural, best_first(people), "authors", size=24)
        works = np.union1d(works, directory.sources(people, fields.AUTHORS, kind=Kind.WORK))
    heading = _HEADINGS.get(kind, Kind.WORK.plural)
    yield Listing(heading, works, orders=WORK_ORDERS, has_filters=True, of_subject=kind is Kind.CONCEPT)
    if kind is Kind.TIME:
        published = directory.sources(scope, *_PUBLISHED, kind=Kind.WORK)
        yield Listing(_("Published this year"), best_first(published), "published")
    covers = directory.sources(scope, fields.COVER_KEYWORDS, kind=Kind.WORK)
    yield Listing(_("On the cover"), best_first(covers), "covers", size=12)
    if kind is not Kind.SCHOOL:
        yield Listing(Kind.AUTHOR.plural, best_first(people), "authors", size=24)
    links = directory.links_to(scope, *_ROLES_WITH_HEADING)
    for field in _ROLES_WITH_HEADING:
        found = np.unique(links["source"][links["role"] == ROLE[field]])
        has_page = directory.kinds[found] > 0
        yield Listing(field.inverse_heading, by_name(found[has_page]), field.name, size=12)
    for other in (Kind.CHARACTER, Kind.SERIES, Kind.SCHOOL, Kind.AWARD):
        found = np.setdiff1d(directory.only(others, other), scope)
        yield Listing(other.plural, by_name(found), other.path, size=12)
    yield Listing(fields.NARROWER.label, topic.more_narrower, "narrower", size=SHOWN_RELATIVES)


def award_listings(localized: LocalizedCatalogue, award: Topic) -> Iterator[Listing]:
    """Yield an award's winners, works and people together and the latest first, and the books about it."""
    directory = localized.directory
    links = directory.links_to(award.scope, fields.AWARDS)
    has_page = directory.kinds[links["source"]] > 0
    links = links[has_page]
    name_ranks = directory.things[f"rank_{localized.language}"][links["source"]]
    # The value of a link to an award is its year.
    links = links[np.lexsort((name_ranks, -links["value"]))]
    years = {
        position: str(int(year))
        for position, year in enumerate(links["value"].tolist())
        if not np.isnan(year)
    }
    yield Listing(_("Winners"), links["source"], notes=years)
    yield _books_about(localized, award.profile.ref.thing)


def _is_one_story(localized: LocalizedCatalogue, work: Entry) -> bool:
    """Return whether a work is a reprinted novel or play, and so no collection of what its editions hold."""
    directory = localized.directory
    if directory.things["derived"][work.number] or directory.things["editions"][work.number] < MIN_REPRINTED:
        return False
    forms = {form.iri for form in localized.entries(directory.targets(work.number, fields.FORM))}
    return bool(forms) and forms <= {v.NOVEL, v.PLAY}


def _books_about(localized: LocalizedCatalogue, entry: Entry) -> Listing:
    """List the other books that have a work, a series or an award as their subject."""
    works = localized.directory.sources(entry.number, *fields.SUBJECTS, kind=Kind.WORK)
    best_first = localized.directory.by_prominence(works[works != entry.number], localized.language)
    return Listing(_("Books about this"), best_first, "about", size=6)
