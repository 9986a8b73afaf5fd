"""The kinds of thing that have pages."""

from enum import IntEnum
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Kind(IntEnum):
    """A kind of thing that has pages, such as a work or a place.

    When links disagree about what a thing without a class is, the kind with the lowest number wins.
    """

    WORK = 1
    CHARACTER = 2
    AUTHOR = 3
    SERIES = 4
    PUBLISHER = 5
    AWARD = 6
    SCHOOL = 7
    FORM = 8
    LANGUAGE = 9
    PLACE = 10
    TIME = 11
    ADAPTATION = 12
    CONCEPT = 13

    @property
    def key(self) -> str:
        """The kind's name in the API and in the database, such as "work" or "author"."""
        return self.name.lower()

    @property
    def path(self) -> str:
        """The segment that the URLs of its pages begin with, after the language."""
        return _NAMES[self].path

    @property
    def label(self) -> StrOrPromise:
        """What a reader calls one thing of this kind."""
        return _NAMES[self].label

    @property
    def plural(self) -> StrOrPromise:
        """What a reader calls several."""
        return _NAMES[self].plural


class _Names(NamedTuple):
    path: str
    label: StrOrPromise
    plural: StrOrPromise


_NAMES = {
    Kind.WORK: _Names("works", _("Work"), _("Works")),
    Kind.CHARACTER: _Names("characters", _("Character"), _("Characters")),
    Kind.AUTHOR: _Names("authors", _("Author"), _("Authors")),
    Kind.SERIES: _Names("series", _("Series"), _("Book series")),
    Kind.PUBLISHER: _Names("publishers", _("Publisher"), _("Publishers")),
    Kind.AWARD: _Names("awards", _("Award"), _("Awards")),
    Kind.SCHOOL: _Names("schools", _("School or period"), _("Schools and periods")),
    Kind.FORM: _Names("forms", _("Literary form"), _("Literary forms")),
    Kind.LANGUAGE: _Names("languages", _("Language"), _("Languages")),
    Kind.PLACE: _Names("places", _("Place"), _("Places")),
    Kind.TIME: _Names("times", _("Time"), _("Times")),
    Kind.ADAPTATION: _Names("adaptations", _("Adaptation"), _("Adaptations")),
    Kind.CONCEPT: _Names("concepts", _("Subject"), _("Subjects")),
}
