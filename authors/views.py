from typing import Any

import numpy as np
from django.utils.translation import gettext_lazy as _

from authors.author import Author, load_author, works_of
from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.layout import ROLE, Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web import schema_org
from web.cards import Card
from web.pagination import Listing
from web.views import IndexView, ThingView

_ROLES = (
    ("translated", _("Translations"), (fields.TRANSLATORS,)),
    ("illustrated", _("Illustrations"), (fields.ILLUSTRATORS, fields.COVER_ARTISTS)),
    ("contributed", _("Other contributions"), (fields.CONTRIBUTORS,)),
    ("published", _("Published"), (fields.PUBLISHERS,)),
    ("reviewed", _("Reviewed"), (fields.REVIEWERS,)),
    ("about", _("Books about this person"), fields.SUBJECTS),
)


class AuthorView(ThingView):
    template_name = "authors/author.html"

    def page(self, entry: Entry) -> dict[str, Any]:
        localized = self.localized
        author = load_author(localized, entry)
        works = works_of(localized, entry.number, fields.AUTHORS)
        names = [ref.thing.number for ref in (*author.pen_names, *author.also_known_as)]
        listings = [
            Listing(Kind.WORK.plural, works),
            Listing(_("Under other names"), works_of(localized, names, fields.AUTHORS), "pen_names", size=12),
            *(
                Listing(heading, works_of(localized, entry.number, *roles), name, size=18)
                for name, heading, roles in _ROLES
            ),
        ]
        return {
            "profile": author.profile,
            "author": author,
            "card": Card(author.profile.ref),
            "themes": localized.listed(localized.directory.commonest(works, fields.THEMES, count=8))
            if len(works) > 1
            else [],
            "shelves": self.shelves(listings),
            "schema": self.schema(author),
        }

    def schema(self, author: Author) -> dict[str, Any]:
        life: dict[str, Any] = {}
        for name, event in (("birth", author.birth), ("death", author.death)):
            if event:
                life[f"{name}Date"] = event.year and str(event.year)
                life[f"{name}Place"] = [schema_org.mention(self.request, place) for place in event.places]
        described = " ".join(text.text for text in author.profile.description or author.biography)
        awards = [award.label for award in author.awards]
        return schema_org.describe(self.request, author.profile, description=described, award=awards, **life)


class AuthorIndex(IndexView):
    def members(self, localized: LocalizedCatalogue) -> Numbers:
        """Everyone, except those who are only the subject of a book."""
        directory = localized.directory
        people = directory.all(Kind.AUTHOR)
        makers = localized.catalogue.keep(_makers)
        return people.compress(makers[people] | ~directory.in_use[people])


def _makers(catalogue: Catalogue) -> Any:
    links = catalogue.directory.links
    subjects = [ROLE[field] for field in (*fields.SUBJECTS, fields.PORTRAYS)]
    mask = np.zeros(len(catalogue.directory.kinds), bool)
    mask[links["target"][~np.isin(links["role"], subjects)]] = True
    return mask
