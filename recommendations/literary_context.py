"""A work's place in literature. Every entry carries its evidence."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from recommendations.derivatives.stored import Derivatives
from recommendations.mentions.stored import Quote, load_quotes
from recommendations.similar import with_other_names
from recommendations.versions import other_versions
from web.cards import Card, cards
from works.series_types import story_series

TIMELINE_LENGTH = 7

HEADINGS = {
    "based_on": _("It draws on"),
    "influenced_authors": _("Authors whom it touched"),
    "compared_in_reviews": _("Compared to it in reviews"),
    "kindred_works": _("Its reviews bring up"),
    "librarian_picks": _("Paired with it by librarians"),
    "adaptations": _("Adaptations"),
    "retellings": _("Retellings and companion books"),
    "studies": _("Books about it"),
    "omnibuses": _("Other versions, omnibuses and volumes"),
    "shared_characters": _("With the same characters"),
    "contemporaries": _("Of the same school or period"),
    "same_award": _("Winners of the same award"),
    "influenced_by_its_author": _("Influenced by its author"),
}
# The wordings of evidence. That of a quotation depends on the field that it is from.
_QUOTE_WORDINGS = {
    fields.BIOGRAPHY.name: _("From the biography of %(source)s"),
    fields.OWN_WORDS.name: _("In the words of %(source)s"),
    fields.FURTHER_NOTES.name: _("From the notes on %(source)s"),
    fields.REVIEWS.name: _("From a review of %(source)s"),
}
_INFLUENCE = _("The catalogue names %(source)s as an influence")
_PICK = _("Recommended to readers of %(source)s")
_ADAPTATION = _("Based on %(source)s")
_DERIVATIVE = _("Draws on %(source)s")
_ORIGIN = _("The original behind %(source)s")
_STUDY = _("Discusses %(source)s")
_OMNIBUS = _("Holds all or part of %(source)s")
_VERSION = _("Another version of %(source)s")
_CHARACTER = _("%(source)s is in both")
_SCHOOL = _("Both authors belong to %(source)s")
_AWARD = _("Also won %(source)s")
# The lists whose works are put on the timeline.
_ON_TIMELINE = ("shared_characters", "contemporaries", "same_award")


class _Connection(NamedTuple):
    """A thing that is connected to the work, and the evidence for that, as numbers in the directory."""

    number: int
    wording: StrOrPromise
    source: int
    quote: Quote | None = None


@dataclass(frozen=True)
class Evidence:
    """Why a thing is in a work's context: a quoted sentence, or a link that the catalogue states."""

    # A translated phrase in which `%(source)s` stands for the source's name.
    wording: StrOrPromise
    source: Ref
    quote: Quote | None

    @property
    def url(self) -> str:
        """The address of the page on which the evidence can be seen."""
        is_from_review = self.quote and self.quote.field == fields.REVIEWS.name
        return self.source.url + ("#reviews" if is_from_review else "")

    @property
    def attribution(self) -> dict[str, str]:
        """The words `before` and `after` the source's name, so that a template can make the name a link."""
        before, _name, after = str(self.wording).partition("%(source)s")
        return {"before": before, "after": after}

    def __str__(self) -> str:
        return self.quote.sentence.text if self.quote else self.wording % {"source": self.source.name}


@dataclass(frozen=True)
class ContextItem:
    """A work or a person in one of the lists of a literary context."""

    card: Card
    evidence: Evidence


@dataclass(frozen=True)
class LiteraryContext:
    """The works and people that are connected to a work, in a list for each type of connection."""

    work: Entry
    # Has a list for every key of HEADINGS, even if it is empty.
    lists: dict[str, list[ContextItem]]

    def sections(self) -> list[tuple[StrOrPromise, list[ContextItem]]]:
        """Return the heading and the items of each list that is not empty."""
        return [(HEADINGS[name], items) for name, items in self.lists.items() if items]

    def timeline(self, own: Card) -> list[Card]:
        """Return the work's own card among those of its dated neighbours, in order of time.

        The list is empty if the work has no year, or fewer than two neighbours have one.
        """
        others = {
            item.card.ref.thing: item.card
            for name in _ON_TIMELINE
            for item in self.lists[name]
            if item.card.year
        }
        if not (year := self.work.year) or len(others) < 2:
            return []
        nearest = sorted(others.values(), key=lambda card: abs((card.year or 0) - year))[
            : TIMELINE_LENGTH - 1
        ]
        return sorted([own, *nearest], key=lambda card: card.year or 0)


def load_context(localized: LocalizedCatalogue, work: Entry, limit: int) -> LiteraryContext:
    """Return the literary context of a work, with at most `limit` items in each list."""
    found: dict[str, dict[int, _Connection]] = {name: {} for name in HEADINGS}
    for name, connection in _ConnectionFinder(localized, work, limit).find_all():
        if connection.number != work.number and len(found[name]) < limit:
            found[name].setdefault(connection.number, connection)
    for number in found["influenced_authors"]:
        found["influenced_by_its_author"].pop(number, None)

    connections = [each for by_number in found.values() for each in by_number.values()]
    shown = {card.ref.thing.number: card for card in cards(localized, {each.number for each in connections})}
    sources = {
        ref.thing.number: ref for ref in localized.refs_by_number({each.source for each in connections})
    }
    lists = {
        name: [
            ContextItem(shown[each.number], Evidence(each.wording, sources[each.source], each.quote))
            for each in by_number.values()
            if each.number in shown and each.source in sources
        ]
        for name, by_number in found.items()
    }
    return LiteraryContext(work, lists)


class _ConnectionFinder:
    """Finds the connections of one work. Each is yielded with the name of the list that it belongs in."""

    def __init__(self, localized: LocalizedCatalogue, work: Entry, limit: int) -> None:
        self.localized = localized
        self.directory = localized.directory
        self.work = work
        self.limit = limit
        self.authors = self.directory.targets(work.number, fields.AUTHORS)
        self.derivatives = localized.catalogue.cached(Derivatives)
        self.versions: list[int] = other_versions(localized, work).tolist()

    def find_all(self) -> Iterator[tuple[str, _Connection]]:
        """Yield every connection. Of two to the same thing, the one with the better evidence comes first."""
        yield from self._mentions()
        yield from self._influences()
        yield from self._picks_and_adaptations()
        yield from self._origins()
        yield from self._derivatives()
        yield from (("omnibuses", _Connection(other, _VERSION, self.work.number)) for other in self.versions)
        yield from self._sharing("shared_characters", _CHARACTER, fields.CHARACTERS)
        yield from self._sharing("same_award", _AWARD, fields.AWARDS)
        yield from self._contemporaries()

    def _mentions(self) -> Iterator[tuple[str, _Connection]]:
        language = self.localized.language
        ranks = self.directory.things[f"rank_{language}"]
        quotes = load_quotes(self.localized.catalogue, self.work.number, language)
        for quote in sorted(quotes, key=lambda quote: (ranks[quote.owner], ranks[quote.work])):
            if quote.owner == self.work.number:
                name, other = "kindred_works", quote.work
            elif quote.field == fields.REVIEWS.name:
                name, other = "compared_in_reviews", quote.owner
            else:
                name, other = "influenced_authors", quote.owner
            yield name, _Connection(other, _QUOTE_WORDINGS[quote.field], quote.owner, quote)

    def _influences(self) -> Iterator[tuple[str, _Connection]]:
        for person in self._nearest(self.directory.sources(self.work.number, fields.INFLUENCES)):
            yield "influenced_authors", _Connection(person, _INFLUENCE, self.work.number)
        followers = self._linking_to(self.authors, fields.INFLUENCES)
        for person in self._nearest(np.fromiter(followers, np.int32)):
            yield "influenced_by_its_author", _Connection(person, _INFLUENCE, followers[person])

    def _picks_and_adaptations(self) -> Iterator[tuple[str, _Connection]]:
        directory, number = self.directory, self.work.number
        for other in self._nearest(directory.targets(number, fields.PICKS)):
            yield "librarian_picks", _Connection(other, _PICK, number)
        for other in self._nearest(directory.sources(number, fields.PICKS)):
            yield "librarian_picks", _Connection(other, _PICK, other)
        for other in self._nearest(directory.targets(number, fields.ADAPTATIONS)):
            yield "adaptations", _Connection(other, _ADAPTATION, number)

    def _origins(self) -> Iterator[tuple[str, _Connection]]:
        number = self.work.number
        origins = np.array(self.derivatives.origins(np.array([number])).get(number, []), np.int32)
        for other in self._most_prominent(self.directory.only(origins, Kind.WORK)):
            yield "based_on", _Connection(other, _ORIGIN, number)

    def _derivatives(self) -> Iterator[tuple[str, _Connection]]:
        """Yield what draws on the work itself, and then what draws on its series."""
        directory = self.directory
        series = story_series(directory, directory.targets(self.work.number, fields.SERIES))
        own_works = set(directory.sources(self.authors, fields.AUTHORS).tolist())
        for origin in (self.work.number, *series.tolist()):
            others = directory.by_prominence(self.derivatives.of(np.array([origin])), self.localized.language)
            studies = self._having(others, v.STUDY, v.NON_FICTION, v.ESSAYS) | self._unmarked_studies(others)
            retellings = self._having(others, v.RETELLING)
            omnibuses = self._having(others, v.OMNIBUS, v.VOLUME)
            for other in others.tolist():
                if directory.things["non_book"][other]:
                    yield "adaptations", _Connection(other, _ADAPTATION, origin)
                elif other in omnibuses:
                    yield "omnibuses", _Connection(other, _OMNIBUS, origin)
                elif other in own_works and other not in retellings:
                    if directory.things["derived"][other]:
                        yield "omnibuses", _Connection(other, _OMNIBUS, origin)
                elif other in studies:
                    yield "studies", _Connection(other, _STUDY, origin)
                else:
                    yield "retellings", _Connection(other, _DERIVATIVE, origin)

    def _unmarked_studies(self, works: Numbers) -> set[int]:
        """Return the works with no genre that are about this one's author, or that unlike it have no form.

        Records tell the genre and form of a story, but a study has none, or the form of what it studies.
        """
        directory = self.directory
        if not len(works):
            return set()
        found = np.intersect1d(works, directory.sources(self.authors, *fields.SUBJECTS))
        if len(directory.targets(self.work.number, fields.FORM)):
            authored = directory.links_from(works, fields.AUTHORS)["source"]
            found = np.union1d(
                found, np.setdiff1d(authored, directory.links_from(works, fields.FORM)["source"])
            )
        stories = directory.links_from(found, fields.GENRES, fields.DERIVATION)["source"]
        return set(np.setdiff1d(found, stories).tolist())

    def _having(self, works: Numbers, *iris: str) -> set[int]:
        """Return those of the works that have one of the forms or kinds of derivation."""
        if not len(works):
            return set()
        links = self.directory.links_from(works, fields.FORM, fields.DERIVATION)
        wanted = [entry.number for entry in self.directory.by_iris(iris).values()]
        return set(links["source"][np.isin(links["target"], wanted)].tolist())

    def _most_prominent(self, numbers: Numbers) -> list[int]:
        return list(self.directory.by_prominence(numbers, self.localized.language)[: self.limit].tolist())

    def _sharing(self, name: str, wording: StrOrPromise, field: Field) -> Iterator[tuple[str, _Connection]]:
        """Yield the works that have a value of the field in common with this one."""
        shared_value = self._linking_to(self.directory.targets(self.work.number, field), field)
        same_story = np.array([self.work.number, *self.versions], np.int32)
        for other in self._nearest_works(shared_value, excluded=same_story):
            yield name, _Connection(other, wording, shared_value[other])

    def _contemporaries(self) -> Iterator[tuple[str, _Connection]]:
        """Yield, for each other author of the same school, the one work that is nearest in time."""
        directory = self.directory
        own_names = with_other_names(directory, self.authors)
        school_of_author = self._linking_to(directory.targets(own_names, fields.SCHOOLS), fields.SCHOOLS)
        peers = np.setdiff1d(np.fromiter(school_of_author, np.int32), own_names)

        links = directory.links_to(peers, fields.AUTHORS)
        years = directory.things["year"][links["source"]].astype(np.int32)
        distances = np.abs(years - (self.work.year or 0))
        links = links[np.lexsort((directory.things["rank_fi"][links["source"]], distances))]
        _peers, first_of_each_peer = np.unique(links["target"], return_index=True)
        nearest = links[first_of_each_peer][["source", "target"]].tolist()
        school_of_work = {other: school_of_author[peer] for other, peer in nearest}

        own_works = directory.sources(own_names, fields.AUTHORS)
        for other in self._nearest_works(school_of_work, excluded=own_works):
            yield "contemporaries", _Connection(other, _SCHOOL, school_of_work[other])

    def _linking_to(self, targets: Numbers, field: Field) -> dict[int, int]:
        """Map each thing that has one of the targets in the field to that target."""
        links = self.directory.links_to(targets, field)
        return dict(zip(links["source"].tolist(), links["target"].tolist(), strict=True))

    def _nearest_works(self, numbers: Iterable[int], excluded: Numbers) -> list[int]:
        """Return the nearest of those that are books in their own right, or that only borrow a character."""
        directory = self.directory
        works = directory.books(directory.only(np.fromiter(numbers, np.int32), Kind.WORK))
        works = np.setdiff1d(works[~directory.things["derived"][works]], excluded)
        retold = [
            work
            for work, origins in self.derivatives.origins(works).items()
            if (directory.kinds[origins] == Kind.WORK).any()
        ]
        return self._nearest(np.setdiff1d(works, np.array(retold, np.int32)))

    def _nearest(self, numbers: Numbers) -> list[int]:
        """Return the `limit` things that are closest in time to the work, in order of time."""
        things = self.directory.things
        years = things["year"][numbers].astype(np.int32)
        distances = np.where(years == 0, 9999, np.abs(years - (self.work.year or 0)))
        closest = numbers[np.lexsort((things["rank_fi"][numbers], distances))[: self.limit]]
        return list(self.directory.by_year(closest, self.localized.language).tolist())
