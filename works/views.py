from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from graph import fields
from graph.access.localized import Ref
from graph.directory.read import Entry
from graph.kinds import Kind
from web import schema_org
from web.cards import Card
from web.pagination import Listing, chosen_order
from web.views import ThingView
from works.character import load_character
from works.series import load_series
from works.topics import about_listing, award_listing, load_topic, topic_listings
from works.work import Work, load_work


class WorkView(ThingView):
    template_name = "works/work.html"

    def page(self, entry: Entry) -> dict[str, Any]:
        work = load_work(self.localized, entry)

        def numbers(refs: list[Ref]) -> Any:
            return np.array([ref.thing.number for ref in refs], np.int32)

        listings = [
            Listing(_("In this collection"), numbers(work.contains), "contains"),
            Listing(fields.COLLECTIONS.label, numbers(work.contained_in), "collections", size=12),
            about_listing(self.localized, entry),
        ]
        shelves = self.shelves(listings)
        return {"profile": work.profile, "work": work, "shelves": shelves, "schema": self.schema(work)}

    def schema(self, work: Work) -> dict[str, Any]:
        def mentions(refs: Any) -> list[dict[str, Any]]:
            return [schema_org.mention(self.request, ref) for ref in refs]

        examples = [
            {
                "@type": "Book",
                "name": edition.title.text,
                "inLanguage": edition.language,
                "isbn": edition.isbns[0] if edition.isbns else None,
                "datePublished": edition.year and str(edition.year),
                "numberOfPages": edition.pages,
                "publisher": mentions(edition.publishers),
                "translator": mentions(edition.translators),
            }
            for edition in work.editions
        ]
        return schema_org.describe(
            self.request,
            work.profile,
            author=mentions(work.authors),
            genre=[ref.label for ref in work.subjects["genres"]],
            about=mentions(work.subjects["themes"]),
            character=mentions(work.subjects["characters"]),
            contentLocation=mentions(work.subjects["places"]),
            award=[award.label for award in work.awards],
            isPartOf=mentions([*(place.ref for place in work.series), *work.contained_in]),
            workExample=[schema_org.compact(example) for example in examples],
        )


class CharacterView(ThingView):
    template_name = "works/character.html"

    def page(self, entry: Entry) -> dict[str, Any]:
        character = load_character(self.localized, entry)
        return {
            "profile": character.profile,
            "character": character,
            "card": Card(character.profile.ref),
            "shelves": self.shelves([Listing(_("Appears in"), character.works)]),
            "schema": schema_org.describe(self.request, character.profile),
        }


class SeriesView(ThingView):
    template_name = "works/series.html"

    def page(self, entry: Entry) -> dict[str, Any]:
        localized, directory = self.localized, self.localized.directory
        series = load_series(localized, entry)
        works, parts = series.order.works, series.order.parts
        notes = {at: f"{round(part, 2):.10g}" for at, part in enumerate(parts.tolist()) if not np.isnan(part)}
        below = directory.sources(directory.with_narrower(entry.number), fields.SERIES, kind=Kind.WORK)
        listings = [
            Listing(_("Reading order") if notes else Kind.WORK.plural, works, notes=notes),
            Listing(
                _("In its sub-series"),
                directory.by_year(np.setdiff1d(below, works), localized.language),
                "sub",
            ),
            about_listing(localized, entry),
        ]
        return {
            "profile": series.profile,
            "series": series,
            "authors": localized.listed(directory.commonest(below, fields.AUTHORS, count=6)),
            "shelves": self.shelves(listings),
            "schema": schema_org.describe(self.request, series.profile),
        }


class TopicView(ThingView):
    template_name = "works/topic.html"

    def page(self, entry: Entry) -> dict[str, Any]:
        topic = load_topic(self.localized, entry)
        if entry.kind is Kind.AWARD:
            listings = [award_listing(self.localized, topic), about_listing(self.localized, entry)]
        else:
            listings = list(topic_listings(self.localized, topic, chosen_order(self.request, "newest")))
        geo = topic.coordinates and dict(zip(("latitude", "longitude"), topic.coordinates, strict=True))
        return {
            "profile": topic.profile,
            "topic": topic,
            "shelves": self.shelves(listings),
            "schema": schema_org.describe(
                self.request, topic.profile, geo=geo and {"@type": "GeoCoordinates", **geo}
            ),
        }
