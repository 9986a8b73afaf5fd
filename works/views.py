"""The pages of a work, a character, a series and a topic."""

from collections.abc import Iterable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from graph.access.localized import Ref
from graph.directory.read import Entry
from graph.kinds import Kind
from graph.text.languages import PORTAL_LANGUAGES
from web import schema_org
from web.cards import Card, creators
from web.pagination import WORK_ORDERS, Listing
from web.views import ThingView, localized_catalogue
from works.character import load_character
from works.edition_index import load_index
from works.edition_pages import edition_list, edition_page
from works.listings import SHOWN_COLLECTIONS, award_listings, series_listings, topic_listings, work_listings
from works.series import load_series, main_authors, works_with_subseries
from works.topics import load_topic
from works.work import WorkOverview, collections, load_overview, without_links_of_editions


class WorkView(ThingView):
    """The page of a work, with its subjects, editions and reviews."""

    template_name = "works/work.html"

    def get_context(self, entry: Entry) -> dict[str, Any]:
        work = load_overview(self.localized, entry)
        return {
            "profile": without_links_of_editions(self.localized, work),
            "work": work,
            "editions": edition_list(self.localized, work.profile.ref, work.edition_index, work.editions),
            "shelves": self.shelves(work_listings(self.localized, entry)),
            "schema": self._schema(work),
        }

    def _schema(self, work: WorkOverview) -> dict[str, Any]:
        """Describe the work as a schema.org Book, with the editions on its page as examples."""

        def mentions(refs: Iterable[Ref]) -> list[dict[str, Any]]:
            return [schema_org.mention(self.request, ref) for ref in refs]

        shown_collections = collections(self.localized, work.card.ref.thing)[:SHOWN_COLLECTIONS]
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
            isPartOf=mentions(
                [*(place.ref for place in work.series), *self.localized.refs_by_number(shown_collections)]
            ),
            workExample=[schema_org.without_empty(example) for example in examples],
        )


@require_safe
def editions(request: HttpRequest, id: str, slug: str) -> HttpResponse:
    """Show all the editions of a work, or those in one language, a page at a time."""
    localized = localized_catalogue()
    entry = localized.find(id)
    if not entry or entry.kind is not Kind.WORK:
        raise Http404
    localized.graph.describe([entry.iri])
    work = localized.ref(entry.iri)
    context = {
        "work": work,
        "authors": creators(localized, entry.iri),
        "editions": edition_page(request, localized, work, load_index(localized, entry.iri)),
        "translated_paths": {code: f"{localized.url(entry, code)}editions/" for code in PORTAL_LANGUAGES},
    }
    return render(request, "works/editions.html", context)


class CharacterView(ThingView):
    """The page of a character, with the books that they appear in."""

    template_name = "works/character.html"

    def get_context(self, entry: Entry) -> dict[str, Any]:
        character = load_character(self.localized, entry)
        return {
            "profile": character.profile,
            "character": character,
            "card": Card(character.profile.ref),
            "shelves": self.shelves(
                [Listing(_("Appears in"), character.works, orders=WORK_ORDERS, has_filters=True)]
            ),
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
            listings = topic_listings(self.localized, topic)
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
