"""The lists of books on an author's page, and the people in the index of authors."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext_lazy as _
from numpy.typing import NDArray

from authors.author import Author, works_of
from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.catalogue import Catalogue
from graph.directory.layout import ROLE, Numbers
from graph.kinds import Kind
from web.pagination import Listing

SHOWN_THEMES = 8

# Each listing's name and heading, and the fields through which its works link to the person.
_OTHER_ROLES = (
    ("translated", _("Translations"), (fields.TRANSLATORS,)),
    ("illustrated", _("Illustrations"), (fields.ILLUSTRATORS, fields.COVER_ARTISTS)),
    ("contributed", _("Other contributions"), (fields.CONTRIBUTORS,)),
    ("published", _("Published"), (fields.PUBLISHERS,)),
    ("reviewed", _("Reviewed"), (fields.REVIEWERS,)),
    ("about", _("Books about this person"), fields.SUBJECTS),
)


def author_listings(localized: LocalizedCatalogue, author: Author, own_works: Numbers) -> Iterator[Listing]:
    """Yield a person's own works, those under their other names, and those of each other role."""
    yield Listing(Kind.WORK.plural, own_works)
    other_names = [ref.thing.number for ref in (*author.pen_names, *author.also_known_as)]
    yield Listing(
        _("Under other names"), works_of(localized, other_names, fields.AUTHORS), "pen_names", size=12
    )
    for name, heading, roles in _OTHER_ROLES:
        yield Listing(heading, works_of(localized, author.profile.ref.thing.number, *roles), name, size=18)


def main_themes(localized: LocalizedCatalogue, works: Numbers) -> list[Ref]:
    """Return the commonest themes of an author's works, or none if there is only one work."""
    if len(works) < 2:
        return []
    return localized.refs_by_number(localized.directory.commonest(works, fields.THEMES, count=SHOWN_THEMES))


def indexed_authors(localized: LocalizedCatalogue) -> Numbers:
    """Return every person, except those who are only the subject of a book or the model of a character."""
    directory = localized.directory
    people = directory.all(Kind.AUTHOR)
    has_other_role = localized.catalogue.cached(_has_role_other_than_subject)
    return people.compress(has_other_role[people] | ~directory.in_use[people])


def _has_role_other_than_subject(catalogue: Catalogue) -> NDArray[np.bool_]:
    links = catalogue.directory.links
    subject_roles = [ROLE[field] for field in (*fields.SUBJECTS, fields.PORTRAYS)]
    mask = np.zeros(len(catalogue.directory.kinds), bool)
    mask[links["target"][~np.isin(links["role"], subject_roles)]] = True
    return mask
