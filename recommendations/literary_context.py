"""A work's place in literature. Every entry carries its evidence."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from recommendations.mentions.stored import Quote, quotes
from recommendations.similar import with_other_names
from web.cards import Card, cards

TIMELINE = 7

HEADINGS = {
    "influenced_authors": _("Authors whom it touched"),
    "compared_in_reviews": _("Compared to it in reviews"),
    "kindred_works": _("Its reviews bring up"),
    "librarian_picks": _("Paired with it by librarians"),
    "adaptations": _("Adaptations"),
    "shared_characters": _("With the same characters"),
    "contemporaries": _("Of the same school or period"),
    "same_award": _("Winners of the same award"),
    "influenced_by_its_author": _("Influenced by its author"),
}
_QUOTED = {
    fields.BIOGRAPHY.name: _("From the biography of %(source)s"),
    fields.OWN_WORDS.name: _("In the words of %(source)s"),
    fields.FURTHER_NOTES.name: _("From the notes on %(source)s"),
    fields.REVIEWS.name: _("From a review of %(source)s"),
}
_INFLUENCE = _("The catalogue names %(source)s as an influence")
_PICK = _("Recommended to readers of %(source)s")
_ADAPTATION = _("Based on %(source)s")
_CHARACTER = _("%(source)s is in both")
_SCHOOL = _("Both authors belong to %(source)s")
_AWARD = _("Also won %(source)s")
_ON_TIMELINE = ("shared_characters", "contemporaries", "same_award")


class _Found(NamedTuple):
    number: int
    wording: StrOrPromise
    source: int
    quote: Quote | None = None


@dataclass(frozen=True)
class Evidence:
    # With a place for the source's name.
    wording: StrOrPromise
    source: Ref
    quote: Quote | None

    @property
    def url(self) -> str:
        return self.source.url + (
            "#reviews" if self.quote and self.quote.field == fields.REVIEWS.name else ""
        )

    def __str__(self) -> str:
        return self.quote.sentence.text if self.quote else self.wording % {"source": self.source.name}


@dataclass(frozen=True)
class Item:
    card: Card
    evidence: Evidence


@dataclass(frozen=True)
class Context:
    work: Entry
    # By the keys of HEADINGS. All are here, if only as empty.
    lists: dict[str, list[Item]]

    def sections(self) -> list[tuple[StrOrPromise, list[Item]]]:
        return [(HEADINGS[name], items) for name, items in self.lists.items() if items]

    def timeline(self, own: Card) -> list[Card]:
        """The work among its dated neighbours; empty if it has no date or too few of them."""
        others = {
            item.card.ref.thing: item.card
            for name in _ON_TIMELINE
            for item in self.lists[name]
            if item.card.year
        }
        if not (year := self.work.year) or len(others) < 2:
            return []
        nearest = sorted(others.values(), key=lambda card: abs((card.year or 0) - year))[: TIMELINE - 1]
        return sorted([own, *nearest], key=lambda card: card.year or 0)


def load_context(localized: LocalizedCatalogue, work: Entry, most: int) -> Context:
    """`most` is the length of each list."""
    found: dict[str, dict[int, _Found]] = {name: {} for name in HEADINGS}
    for name, each in _find(localized, work, most):
        if each.number != work.number and len(found[name]) < most:
            found[name].setdefault(each.number, each)
    for number in found["influenced_authors"]:
        found["influenced_by_its_author"].pop(number, None)
    entries = [each for named in found.values() for each in named.values()]
    shown = {card.ref.thing.number: card for card in cards(localized, {each.number for each in entries})}
    sources = {ref.thing.number: ref for ref in localized.listed({each.source for each in entries})}
    lists = {
        name: [
            Item(shown[each.number], Evidence(each.wording, sources[each.source], each.quote))
            for each in named.values()
            if each.number in shown and each.source in sources
        ]
        for name, named in found.items()
    }
    return Context(work, lists)


def _find(localized: LocalizedCatalogue, work: Entry, most: int) -> Iterator[tuple[str, _Found]]:
    directory, me = localized.directory, work.number

    def nearest(numbers: Numbers) -> list[int]:
        """Those closest in time to the work, in order of time."""
        years = directory.things["year"][numbers].astype(np.int32)
        distance = np.where(years == 0, 9999, np.abs(years - (work.year or 0)))
        closest = numbers[np.lexsort((directory.things["rank_fi"][numbers], distance))[:most]]
        return list(directory.by_year(closest, localized.language).tolist())

    def sharing(
        name: str, wording: StrOrPromise, links: dict[int, int], barred: Numbers
    ) -> Iterator[tuple[str, _Found]]:
        numbers = np.setdiff1d(directory.only(np.fromiter(links, np.int32), Kind.WORK), barred)
        return ((name, _Found(number, wording, links[number])) for number in nearest(numbers))

    def holders(targets: Numbers, field: Field) -> dict[int, int]:
        links = directory.links_to(targets, field)
        return dict(zip(links["source"].tolist(), links["target"].tolist(), strict=True))

    ranks = directory.things[f"rank_{localized.language}"]
    for quote in sorted(
        quotes(localized.catalogue, me, localized.language), key=lambda q: (ranks[q.owner], ranks[q.work])
    ):
        if quote.owner == me:
            yield "kindred_works", _Found(quote.work, _QUOTED[quote.field], me, quote)
        else:
            name = "compared_in_reviews" if quote.field == fields.REVIEWS.name else "influenced_authors"
            yield name, _Found(quote.owner, _QUOTED[quote.field], quote.owner, quote)

    authors = directory.targets(me, fields.AUTHORS)
    for person in nearest(directory.sources(me, fields.INFLUENCES)):
        yield "influenced_authors", _Found(person, _INFLUENCE, me)
    followers = holders(authors, fields.INFLUENCES)
    for person in nearest(np.fromiter(followers, np.int32)):
        yield "influenced_by_its_author", _Found(person, _INFLUENCE, followers[person])

    for name, wording, field in (
        ("librarian_picks", _PICK, fields.PICKS),
        ("adaptations", _ADAPTATION, fields.ADAPTATIONS),
    ):
        yield from ((name, _Found(other, wording, me)) for other in nearest(directory.targets(me, field)))
    yield from (
        ("librarian_picks", _Found(other, _PICK, other))
        for other in nearest(directory.sources(me, fields.PICKS))
    )

    itself = np.array([me], np.int32)
    yield from sharing(
        "shared_characters",
        _CHARACTER,
        holders(directory.targets(me, fields.CHARACTERS), fields.CHARACTERS),
        itself,
    )
    yield from sharing(
        "same_award", _AWARD, holders(directory.targets(me, fields.AWARDS), fields.AWARDS), itself
    )

    names = with_other_names(directory, authors)
    members = holders(directory.targets(names, fields.SCHOOLS), fields.SCHOOLS)
    peers = np.setdiff1d(np.fromiter(members, np.int32), names)
    written = directory.links_to(peers, fields.AUTHORS)
    # Of each peer, the one work that is nearest in time.
    years = directory.things["year"][written["source"]].astype(np.int32)
    written = written[
        np.lexsort((directory.things["rank_fi"][written["source"]], np.abs(years - (work.year or 0))))
    ]
    written = written[np.unique(written["target"], return_index=True)[1]]
    schools = {
        each: members[peer]
        for each, peer in zip(written["source"].tolist(), written["target"].tolist(), strict=True)
    }
    yield from sharing("contemporaries", _SCHOOL, schools, directory.sources(names, fields.AUTHORS))
