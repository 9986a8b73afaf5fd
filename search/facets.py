"""The facets by which a search is narrowed. Most come from the `facet` of a field in `graph.fields`."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields
from graph.directory.routes import Route, hop
from graph.fields import Field
from graph.kinds import Kind


@dataclass(frozen=True, eq=False)
class Facet:
    """A filter whose values are counted for each search. The values are IDs of things, or ranges."""

    # Its parameter in the URL.
    name: str
    label: StrOrPromise
    # How a work or a person reaches its values. Empty if the values are ranges of a number.
    routes: tuple[Route, ...] = ()
    # Whether a second choice widens the search ("Finnish or Swedish") instead of narrowing it.
    any_of: bool = False

    @property
    def field(self) -> str:
        """The name of the index field that holds its values."""
        return "marks" if self is HAS else f"facet_{self.name}"


def _field_facet(field: Field) -> Facet:
    route = Route((hop(field, *field.facet_includes),), upwards=True)
    return Facet(field.facet_name or field.name, field.label, (route,), any_of=field.facet is fields.ANY_OF)


def _author_facet(name: str, label: StrOrPromise, field: Field) -> Facet:
    """Return a facet of works by a field of their authors. A pen name has the values of its real person."""
    of_author = Route((hop(fields.AUTHORS), hop(field)), upwards=True)
    of_real_person = Route((hop(fields.AUTHORS), hop(fields.REAL_NAME), hop(field)), upwards=True)
    return Facet(name, label, (of_author, of_real_person), any_of=True)


BY_FIELD = {field: _field_facet(field) for field in fields.ALL if field.facet}


def _facets_of(*candidates: Field) -> list[Facet]:
    """Return the facets of those fields that have one. A field that is given twice keeps its first place."""
    return [BY_FIELD[field] for field in dict.fromkeys(candidates) if field.facet]


LENGTH = Facet("length", _("Length"), any_of=True)
DECADE = Facet("decade", _("Year"))
# Filters by which data a thing has (see `search.traits`). It is for links from statistics, not for the panel.
HAS = Facet("has", _("Has"))
AWARD = BY_FIELD[fields.AWARDS]
COVER = BY_FIELD[fields.COVER_KEYWORDS]
FORM = BY_FIELD[fields.FORM]
FORMAT = BY_FIELD[fields.FORMAT]
GENRE = BY_FIELD[fields.GENRES]

# The facets of each panel, in the order in which it shows them.
OF_WORKS = (
    FORM,
    *_facets_of(
        fields.AUDIENCES, *fields.WORK_FACTS, fields.FORMAT, fields.LANGUAGES, fields.ORIGINAL_LANGUAGE
    ),
    DECADE,
    LENGTH,
    *_facets_of(fields.AWARDS, fields.PUBLISHERS),
    _author_facet("author_gender", _("Author’s gender"), fields.GENDER),
    _author_facet("author_nationality", _("Author’s nationality"), fields.NATIONALITY),
)
_FIRST_OF_AUTHORS = (
    fields.GENDER,
    fields.NATIONALITY,
    fields.MOTHER_TONGUE,
    fields.OCCUPATION,
    fields.SCHOOLS,
    fields.AWARDS,
    fields.BIRTHPLACE,
)
OF_AUTHORS = (*_facets_of(*_FIRST_OF_AUTHORS, *fields.AUTHOR_FACTS), Facet("decade", fields.BORN.label))
OF_COVERS = (COVER, FORM, GENRE, DECADE)

ALL = {facet.name: facet for facet in (*OF_AUTHORS, *OF_COVERS, *OF_WORKS)}
# The facets that are indexed for each kind of thing.
BY_KIND = {Kind.WORK: (*OF_WORKS, COVER), Kind.AUTHOR: OF_AUTHORS}

# Each value of the length facet, and its greatest number of pages.
LENGTHS = {"0-100": 100, "101-200": 200, "201-300": 300, "301-500": 500, "501-": 10**6}


def length_of(pages: int) -> str:
    """Return the value of the length facet for a number of pages."""
    return next(name for name, max_pages in LENGTHS.items() if pages <= max_pages)
