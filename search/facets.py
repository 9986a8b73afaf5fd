"""The facets, as data. A facet's name is its parameter in the URL, and its values are IDs of things."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields as f
from graph.directory.routes import Hop, Route, hop
from graph.kinds import Kind


@dataclass(frozen=True, eq=False)
class Facet:
    name: str
    label: StrOrPromise
    # How a work or a person reaches its values. None for one whose values are ranges of a number.
    routes: tuple[Route, ...] = ()
    # Whether a second choice widens the search ("Finnish or Swedish") instead of narrowing it.
    either: bool = False

    @property
    def field(self) -> str:
        return "marks" if self is HAS else f"facet_{self.name}"


def _facet(name: str, label: StrOrPromise, *fields: f.Field, either: bool = False) -> Facet:
    return Facet(name, label, (Route((hop(*fields),), upwards=True),), either)


def _of_author(field: f.Field) -> tuple[Route, ...]:
    """A pen name has the gender and the nationality of the person behind it."""
    ways: tuple[tuple[Hop, ...], ...] = ((hop(f.AUTHORS),), (hop(f.AUTHORS), hop(f.REAL_NAME)))
    return tuple(Route((*way, hop(field)), upwards=True) for way in ways)


LENGTH = Facet("length", _("Length"), either=True)
DECADE = Facet("decade", _("Year"))
# Which data a thing has: see `search.traits`. Statistics link with it, and the panel does not offer it.
HAS = Facet("has", _("Has"))
AWARD = _facet("award", f.AWARDS.label, f.AWARDS)
COVER = _facet("cover", f.COVER_KEYWORDS.label, f.COVER_KEYWORDS)
FORM = _facet("form", f.FORM.label, f.FORM, either=True)
GENRE = _facet("genre", f.GENRES.label, f.GENRES)

OF_WORKS = (
    FORM,
    GENRE,
    _facet("theme", f.THEMES.label, f.THEMES, f.KEYWORDS),
    _facet("character_type", f.CHARACTER_TYPES.label, f.CHARACTER_TYPES),
    _facet("setting", f.SETTINGS.label, f.SETTINGS),
    _facet("place", f.PLACES.label, f.PLACES),
    _facet("era", f.ERAS.label, f.ERAS),
    _facet("language", f.LANGUAGES.label, f.LANGUAGES, either=True),
    _facet("original_language", f.ORIGINAL_LANGUAGE.label, f.ORIGINAL_LANGUAGE, either=True),
    DECADE,
    LENGTH,
    AWARD,
    _facet("publisher", f.PUBLISHERS.label, f.PUBLISHERS, either=True),
    Facet("author_gender", _("Author’s gender"), _of_author(f.GENDER), either=True),
    Facet("author_nationality", _("Author’s nationality"), _of_author(f.NATIONALITY), either=True),
)
OF_AUTHORS = (
    _facet("gender", f.GENDER.label, f.GENDER, either=True),
    _facet("nationality", f.NATIONALITY.label, f.NATIONALITY, either=True),
    _facet("mother_tongue", f.MOTHER_TONGUE.label, f.MOTHER_TONGUE, either=True),
    _facet("occupation", f.OCCUPATION.label, f.OCCUPATION),
    _facet("school", f.SCHOOLS.label, f.SCHOOLS),
    AWARD,
    _facet("birthplace", f.BIRTHPLACE.label, f.BIRTHPLACE, either=True),
    _facet("lived_in", f.LIVED_IN.label, f.LIVED_IN),
    Facet("decade", f.BORN.label),
)
OF_COVERS = (COVER, FORM, GENRE, DECADE)

ALL = {facet.name: facet for facet in (*OF_AUTHORS, *OF_COVERS, *OF_WORKS)}
BY_KIND = {Kind.WORK: (*OF_WORKS, COVER), Kind.AUTHOR: OF_AUTHORS}

# Each length, and the most pages that it has.
LENGTHS = {"0-100": 100, "101-200": 200, "201-300": 300, "301-500": 500, "501-": 10**6}


def length_of(pages: int) -> str:
    return next(name for name, most in LENGTHS.items() if pages <= most)
