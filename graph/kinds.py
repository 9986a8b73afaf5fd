"""The kinds of thing that have pages."""

from enum import IntEnum

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Kind(IntEnum):
    """When links disagree about what an untyped thing is, the kind listed first wins."""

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
        """As the API and the database spell it."""
        return self.name.lower()

    @property
    def path(self) -> str:
        return _NAMES[self][0]

    @property
    def label(self) -> StrOrPromise:
        return _NAMES[self][1]

    @property
    def plural(self) -> StrOrPromise:
        return _NAMES[self][2]


_NAMES = {
    Kind.WORK: ("works", _("Work"), _("Works")),
    Kind.CHARACTER: ("characters", _("Character"), _("Characters")),
    Kind.AUTHOR: ("authors", _("Author"), _("Authors")),
    Kind.SERIES: ("series", _("Series"), _("Book series")),
    Kind.PUBLISHER: ("publishers", _("Publisher"), _("Publishers")),
    Kind.AWARD: ("awards", _("Award"), _("Awards")),
    Kind.SCHOOL: ("schools", _("School or period"), _("Schools and periods")),
    Kind.FORM: ("forms", _("Literary form"), _("Literary forms")),
    Kind.LANGUAGE: ("languages", _("Language"), _("Languages")),
    Kind.PLACE: ("places", _("Place"), _("Places")),
    Kind.TIME: ("times", _("Time"), _("Times")),
    Kind.ADAPTATION: ("adaptations", _("Adaptation"), _("Adaptations")),
    Kind.CONCEPT: ("concepts", _("Subject"), _("Subjects")),
}
