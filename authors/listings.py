"""The lists of books on an author's page, and the people in the index of authors."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext_lazy as _
from numpy.typing import NDArray

from authors.author import Author
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.layout import ROLE, Numbers
from graph.fields import Field
from graph.kinds import Kind
from web.best_known import best_known_first
from web.pagination import WORK_ORDERS, Listing

# Each listing's name and heading, and the fields through which its works link to the person.
_OTHER_ROLES = (
    ("translated", _("Translations"), (fields.TRANSLATORS,)),
    ("illustrated", _("Illustrations"), (fields.ILLUSTRATORS, fields.COVER_ARTISTS)),
    ("contributed", _("Other contributions"), (fields.CONTRIBUTORS,)),
    ("published", _("Published"), (fields.PUBLISHERS,)),
    ("reviewed", _("Reviewed"), (fields.REVIEWERS,)),
)


def author_listings(localized: LocalizedCatalogue, author: Author, own_works: Numbers) -> Iterator[Listing]:
    """Yield a person's own works, those under their other names, and those of each other role."""
    directory = localized.directory

    def best_of(people: int | list[int], *roles: Field) -> Numbers:
        return best_known_first(localized, directory.sources(people, *roles, kind=Kind.WORK))

    yield Listing(Kind.WORK.plural, own_works, orders=WORK_ORDERS, has_filters=True)
    other_names = [ref.thing.number for ref in (*author.pen_names, *author.also_known_as)]
    yield Listing(_("Under other names"), best_of(other_names, fields.AUTHORS), "pen_names", size=12)
    for name, heading, roles in _OTHER_ROLES:
        yield Listing(heading, best_of(author.profile.ref.thing.number, *roles), name, size=12)
    about = best_of(author.profile.ref.thing.number, *fields.SUBJECTS)
    about = about[~np.isin(about, _fiction(localized, own_works))]
    yield Listing(_("Books about this person"), about, "about", size=12)


def _fiction(localized: LocalizedCatalogue, works: Numbers) -> Numbers:
    """Return the works that have a form of fiction. A novel may have its author as a subject."""
    directory = localized.directory
    factual = [form.number for form in directory.by_iris([v.NON_FICTION, v.ESSAYS]).values()]
    with_form = directory.links_from(works, fields.FORM)["source"]
    return np.setdiff1d(with_form, directory.sources(factual, fields.FORM))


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
