"""Which fields each sort of thing has in the editor: the kinds with pages, and the helper nodes."""

from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as default

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields as f
from graph import vocabulary as v
from graph.fields import Field
from graph.kinds import Kind
from graph.text.languages import PORTAL_LANGUAGES


@dataclass(frozen=True)
class Group:
    heading: StrOrPromise
    fields: tuple[Field, ...]
    # Folded away while it is empty.
    is_rare: bool = False


@dataclass(frozen=True, eq=False)
class Sort:
    key: str
    label: StrOrPromise
    # The class of a new one, if the vocabulary has any.
    cls: str
    groups: tuple[Group, ...]
    kind: Kind | None = None
    # The languages that always have a row for the name. An empty one is a name that suits them all.
    languages: tuple[str, ...] = PORTAL_LANGUAGES
    # Where a field is written, and what it links to, if not as usual.
    terms: Mapping[Field, str] = default(default_factory=dict)
    targets: Mapping[Field, Kind] = default(default_factory=dict)

    @property
    def fields(self) -> list[Field]:
        return [field for group in self.groups for field in group.fields]

    def field(self, name: str) -> Field | None:
        return next((field for field in self.fields if field.name == name), None)

    def term(self, field: Field) -> str:
        return self.terms.get(field, field.terms[0])

    def target(self, field: Field) -> Kind | None:
        return self.targets.get(field, field.target)

    def label_of(self, field: Field) -> StrOrPromise:
        return _("Title") if field is f.NAME and self in (WORK, EDITION, PART) else field.label


def _more(*fields: Field) -> Group:
    return Group(_("More fields"), (*fields, f.OTHER_NAMES, f.WEB_LINKS, f.DATA_SOURCE, f.CATALOGUER), True)


def _plain(kind: Kind, cls: str, *fields: Field, languages: tuple[str, ...] = PORTAL_LANGUAGES) -> Sort:
    groups = (
        Group("", (f.NAME, *fields)),
        _more(f.DESCRIPTION, *([] if f.KEYWORDS in fields else [f.KEYWORDS])),
    )
    targets = {f.BROADER: kind} if kind is Kind.PLACE else {}
    return Sort(kind.key, kind.label, cls, groups, kind, languages, targets=targets)


WORK = Sort(
    Kind.WORK.key,
    Kind.WORK.label,
    "",
    (
        Group("", (f.NAME, f.AUTHORS, f.FORM, f.ORIGINAL_LANGUAGE, f.DESCRIPTION)),
        Group(_("What it is about"), f.SUBJECTS),
        Group(_("Publication"), (f.SERIES, f.AWARDS, f.WORK_EDITIONS)),
        _more(
            f.WORK_PARTS, f.COMBINED_KEYWORDS, f.REVIEWS, f.ADAPTATIONS, f.PICKS, f.TEXT_SAMPLE,
            f.FULL_TEXT, f.ISBNS,
        ),
    ),
    Kind.WORK,
)  # fmt: skip
AUTHOR = Sort(
    Kind.AUTHOR.key,
    _("Person"),
    v.PERSON,
    (
        Group("", (f.NAME, f.BORN, f.DIED, f.PORTRAIT)),
        Group(
            _("Life and work"),
            (
                f.DESCRIPTION, f.BIOGRAPHY, f.BIRTHPLACE, f.DEATHPLACE, f.LIVED_IN, f.OCCUPATION, f.GENDER,
                f.MOTHER_TONGUE, f.NATIONALITY, f.AWARDS, f.SCHOOLS, f.REAL_NAME,
            ),
            True,
        ),
        _more(
            f.EDUCATION, f.STUDIED_IN, f.POSITIONS, f.ACTIVE_YEARS, f.HOBBIES, f.REGIONAL_LIBRARY,
            f.INFLUENCES, f.OWN_WORDS, f.TEXT_SAMPLE, f.FURTHER_NOTES, f.KEYWORDS,
        ),
    ),
    Kind.AUTHOR,
    ("",),
    {f.AWARDS: v.PERSON_AWARD, f.OTHER_NAMES: v.PERSON_OTHER_NAME},
)  # fmt: skip
_OF_A_TEXT = (f.NAME, f.SUBTITLE, f.LANGUAGES, f.YEARS, f.TRANSLATORS)
_SELDOM = (
    f.FIRST_PUBLICATION,
    f.ILLUSTRATORS,
    f.CONTRIBUTORS,
    f.PUBLICATION_HISTORY,
    f.DESCRIPTION,
    f.KEYWORDS,
)
EDITION = Sort(
    "edition",
    _("Edition"),
    v.EDITION,
    (
        Group("", (*_OF_A_TEXT, f.PUBLISHERS, f.PAGES, f.ISBNS, f.SERIES, f.COVER)),
        _more(f.ORIGINAL, *_SELDOM, f.FULL_TEXT),
    ),
    languages=(),
)
PART = Sort(
    "part",
    _("Part of a book"),
    v.PART,
    (Group("", (f.PART_OF, *_OF_A_TEXT)), _more(f.PAGES, *_SELDOM)),
    languages=(),
)
PICTURE = Sort(
    "picture",
    _("Picture"),
    v.COVER_CLASS,
    (Group("", (f.FILE, f.PICTURE_KEYWORDS, f.PICTURE_ARTISTS, f.DESCRIPTION)),),
)
REVIEW = Sort(
    "review", _("Review"), "", (Group("", (f.REVIEW_TEXT, f.REVIEWERS, f.PUBLISHED_IN, f.WEB_LINKS)),)
)
COMBINED = Sort("combined", _("Combined keyword"), v.COMBINED_KEYWORD_CLASS, (Group("", (f.KEYWORDS,)),))
CONCEPT = _plain(Kind.CONCEPT, v.CONCEPT, f.BROADER)

ALL = (
    WORK,
    AUTHOR,
    _plain(Kind.CHARACTER, v.CHARACTER_CLASS, f.KEYWORDS, f.PORTRAYS, languages=("",)),
    _plain(Kind.SERIES, v.SERIES, f.KEYWORDS, f.SERIES),
    CONCEPT,
    _plain(Kind.PLACE, v.PLACE_CLASS, f.BROADER, f.LATITUDE, f.LONGITUDE),
    _plain(Kind.PUBLISHER, v.PUBLISHER_CLASS, languages=("",)),
    _plain(Kind.AWARD, v.AWARD_CLASS),
    _plain(Kind.SCHOOL, v.SCHOOL_CLASS, f.TIMES, f.PLACES, f.KEYWORDS),
    _plain(Kind.ADAPTATION, v.ADAPTATION_CLASS),
    _plain(Kind.TIME, v.DATE, *f.BOUNDS),
    _plain(Kind.FORM, ""),
    _plain(Kind.LANGUAGE, ""),
    EDITION,
    PART,
    PICTURE,
    REVIEW,
    COMBINED,
)
BY_KEY = {sort.key: sort for sort in ALL}
# A time is made by typing it in a date field, and every language is there already.
CREATABLE = [sort for sort in ALL if sort.kind and sort.kind not in (Kind.TIME, Kind.LANGUAGE)]
# The sort of the helper nodes in a field.
HELD = {
    f.WORK_EDITIONS: EDITION,
    f.WORK_PARTS: PART,
    f.COVER: PICTURE,
    f.PORTRAIT: PICTURE,
    f.REVIEWS: REVIEW,
    f.COMBINED_KEYWORDS: COMBINED,
}


def of_kind(kind: Kind) -> Sort:
    return BY_KEY[kind.key]
