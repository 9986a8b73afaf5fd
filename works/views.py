"""The pages of a work, a character, a series and a topic."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from graph.access.localized import Ref
from graph.directory.read import Entry
from graph.kinds import Kind
from web import schema_org
from web.cards import Card
from web.pagination import Listing, chosen_order
from web.views import ThingView
from works.character import load_character
from works.listings import award_listings, series_listings, topic_listings, work_listings
from works.series import load_series, main_authors, works_with_subseries
from works.topics import load_topic
from works.work import Work, load_work


class WorkView(ThingView):
    """The page of a work, with its subjects, editions and reviews."""

    template_name = "works/work.html"

    def get_context(self, entry: Entry) -> dict[str, Any]:
        work = load_work(self.localized, entry)
        return {
            "profile": work.profile,
            "work": work,
            "shelves": self.shelves(work_listings(self.localized, work)),
            "schema": self._schema(work),
        }

    def _schema(self, work: Work) -> dict[str, Any]:
        """Describe the work as a schema.org Book, with its editions as examples."""

        def mentions(refs: Iterable[Ref]) -> list[dict[str, Any]]:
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
            workExample=[schema_org.without_empty(example) for example in examples],
        )


class CharacterView(ThingView):
    """The page of a character, with the books that they appear in."""

    template_name = "works/character.html"

    def get_context(self, entry: Entry) -> dict[str, Any]:
        character = load_character(self.localized, entry)
        return {
            "profile": character.profile,
            "character": character,
            "card": Card(character.profile.ref),
            "shelves": self.shelves([Listing(_("Appears in"), character.works)]),
            "schema": schema_org.describe(self.request, character.profile),
        }


class SeriesView(ThingView):
    """The page of a series, with its books in reading order."""

    template_name = "works/series.html"

    def get_context(self, entry: Entry) -> dict[str, Any]:
        series = load_series(self.localized, entry)
        all_works = works_with_subseries(self.localized, entry)
        return {
            "profile": series.profile,
            "series": series,
            "authors": main_authors(self.localized, all_works),
            "shelves": self.shelves(series_listings(self.localized, series, all_works)),
            "schema": schema_org.describe(self.request, series.profile),
        }


class TopicView(ThingView):
    """The page of a concept, a place, an award, a publisher or the like, with what links to it."""

    template_name = "works/topic.html"

    def get_context(self, entry: Entry) -> dict[str, Any]:
        topic = load_topic(self.localized, entry)
        if entry.kind is Kind.AWARD:
            listings = award_listings(self.localized, topic)
        else:
            listings = topic_listings(self.localized, topic, chosen_order(self.request, "newest"))
        geo = None
        if topic.coordinates:
            latitude, longitude = topic.coordinates
            geo = {"@type": "GeoCoordinates", "latitude": latitude, "longitude": longitude}
        return {
            "profile": topic.profile,
            "topic": topic,
            "shelves": self.shelves(listings),
            "schema": schema_org.describe(self.request, topic.profile, geo=geo),
        }
