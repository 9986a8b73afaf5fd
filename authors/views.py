"""The page of an author, and the index of authors."""

from typing import Any

from authors.author import Author, load_author
from authors.listings import author_listings, indexed_authors
from authors.summary import summarise
from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web import schema_org
from web.cards import Card
from web.views import IndexView, ThingView


class AuthorView(ThingView):
    """The page of a person, with their life and the books that they have had a part in."""

    template_name = "authors/author.html"

    def get_context(self, entry: Entry) -> dict[str, Any]:
        author = load_author(self.localized, entry)
        works = self.localized.directory.sources(entry.number, fields.AUTHORS, kind=Kind.WORK)
        return {
            "profile": author.profile,
            "author": author,
            "card": Card(author.profile.ref),
            "summary": summarise(self.localized, author.profile.ref, works),
            "shelves": self.shelves(author_listings(self.localized, author, works)),
            "schema": self._schema(author),
        }

    def _schema(self, author: Author) -> dict[str, Any]:
        """Describe the author as a schema.org Person."""
        life: dict[str, Any] = {}
        for name, event in (("birth", author.birth), ("death", author.death)):
            if event:
                life[f"{name}Date"] = event.year and str(event.year)
                life[f"{name}Place"] = [schema_org.mention(self.request, place) for place in event.places]
        return schema_org.describe(
            self.request,
            author.profile,
            description=" ".join(text.text for text in author.profile.description or author.biography),
            award=[award.label for award in author.awards],
            **life,
        )


class AuthorIndex(IndexView):
    """The index of authors, which leaves out people who are only written about."""

    def members(self, localized: LocalizedCatalogue) -> Numbers:
        return indexed_authors(localized)
