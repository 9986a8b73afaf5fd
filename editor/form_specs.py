"""The editor's forms: which fields each kind of thing and each helper node has, and in which groups."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields as f
from graph import vocabulary as v
from graph.fields import Field
from graph.kinds import Kind
from graph.text.languages import PORTAL_LANGUAGES


@dataclass(frozen=True)
class Group:
    """Fields that a form shows together, under a heading that may be empty."""

    heading: StrOrPromise
    fields: tuple[Field, ...]
    # Whether the group is collapsed while all its fields are empty.
    is_rare: bool = False


@dataclass(frozen=True, eq=False)
class FormSpec:
    """The specification of the form for one kind of thing, or for one type of helper node."""

    key: str
    label: StrOrPromise
    # The RDF class that a new thing gets, or empty if the vocabulary has none for it.
    rdf_class: str
    groups: tuple[Group, ...]
    # None for a helper node, which has no page.
    kind: Kind | None = None
    # The languages that always have a row for the name. The row for "" is a name in no one language.
    languages: tuple[str, ...] = PORTAL_LANGUAGES
    # Exceptions to a field's declaration: the property that is written, and the kind that it links to.
    terms: Mapping[Field, str] = dataclasses.field(default_factory=dict)
    targets: Mapping[Field, Kind] = dataclasses.field(default_factory=dict)

    @property
    def fields(self) -> list[Field]:
        """All the form's fields, in the order in which it shows them."""
        return [field for group in self.groups for field in group.fields]

    def field(self, name: str) -> Field | None:
        """Return the form's field of that name, or None if it has none."""
        return next((field for field in self.fields if field.name == name), None)

    def term(self, field: Field) -> str:
        """Return the RDF property that this form writes the field to."""
        return self.terms.get(field, field.terms[0])

    def target(self, field: Field) -> Kind | None:
        """Return the kind of thing that the field links to in this form, or None for text."""
        return self.targets.get(field, field.target)

    def label_of(self, field: Field) -> StrOrPromise:
        """Return the field's label in this form, where the name of a book is called its title."""
        return _("Title") if field is f.NAME and self in (WORK, EDITION, PART) else field.label


def _more_fields(*fields: Field) -> Group:
    """Return a form's last group, which ends with the fields that any thing can have."""
    common = (f.OTHER_NAMES, f.WEB_LINKS, f.DATA_SOURCE, f.CATALOGUER)
    return Group(_("More fields"), (*fields, *common), is_rare=True)


def _simple_form(
    kind: Kind, rdf_class: str, *fields: Field, languages: tuple[str, ...] = PORTAL_LANGUAGES
) -> FormSpec:
    """Return the form of a kind that has a name and only a few other fields."""
    more = (f.DESCRIPTION,) if f.KEYWORDS in fields else (f.DESCRIPTION, f.KEYWORDS)
    groups = (Group("", (f.NAME, *fields)), _more_fields(*more))
    targets = {f.BROADER: kind} if kind is Kind.PLACE else {}
    return FormSpec(kind.key, kind.label, rdf_class, groups, kind, languages, targets=targets)


WORK = FormSpec(
    Kind.WORK.key,
    Kind.WORK.label,
    rdf_class="",
    groups=(
        Group("", (f.NAME, f.AUTHORS, f.FORM, f.ORIGINAL_LANGUAGE, f.ORIGINAL_YEAR, f.DESCRIPTION)),
        Group(_("What it is about"), f.WORK_FACTS),
        Group(_("Publication"), (f.SERIES, f.AWARDS, f.WORK_EDITIONS)),
        _more_fields(
            f.WORK_PARTS, f.COMBINED_KEYWORDS, f.REVIEWS, f.ADAPTATIONS, f.PICKS, f.TEXT_SAMPLE,
            f.FULL_TEXT, f.ISBNS, f.MEDIUM, f.DERIVATION, f.OTHER_HEADINGS,
        ),
    ),
    kind=Kind.WORK,
)  # fmt: skip

_LIFE_AND_WORK = (
    f.DESCRIPTION, f.BIOGRAPHY, f.BIRTHPLACE, f.DEATHPLACE, f.LIVED_IN, f.OCCUPATION, f.GENDER,
    f.MOTHER_TONGUE, f.NATIONALITY, f.AWARDS, f.SCHOOLS, f.REAL_NAME,
)  # fmt: skip
_RARE_FOR_AUTHORS = (
    f.EDUCATION, f.STUDIED_IN, f.POSITIONS, f.ACTIVE_YEARS, f.HOBBIES, f.REGIONAL_LIBRARY,
    f.INFLUENCES, f.OWN_WORDS, f.TEXT_SAMPLE, f.FURTHER_NOTES, f.KEYWORDS,
)  # fmt: skip
_UNPLACED_AUTHOR_FACTS = [
    fact for fact in f.AUTHOR_FACTS if fact not in (*_LIFE_AND_WORK, *_RARE_FOR_AUTHORS)
]
AUTHOR = FormSpec(
    Kind.AUTHOR.key,
    _("Person"),
    rdf_class=v.PERSON,
    groups=(
        Group("", (f.NAME, f.BORN, f.DIED, f.PORTRAIT)),
        Group(_("Life and work"), (*_LIFE_AND_WORK, *_UNPLACED_AUTHOR_FACTS), is_rare=True),
        _more_fields(*_RARE_FOR_AUTHORS),
    ),
    kind=Kind.AUTHOR,
    languages=("",),
    terms={f.AWARDS: v.PERSON_AWARD, f.OTHER_NAMES: v.PERSON_OTHER_NAME},
)

# An edition and a part of a book share these fields.
_MAIN_FOR_EDITIONS = (f.NAME, f.SUBTITLE, f.LANGUAGES, f.YEARS, f.TRANSLATORS)
_RARE_FOR_EDITIONS = (
    f.FIRST_PUBLICATION,
    f.ILLUSTRATORS,
    f.CONTRIBUTORS,
    f.PUBLICATION_HISTORY,
    f.DESCRIPTION,
    f.KEYWORDS,
)
EDITION = FormSpec(
    "edition",
    _("Edition"),
    rdf_class=v.EDITION,
    groups=(
        Group("", (*_MAIN_FOR_EDITIONS, f.PUBLISHERS, f.FORMAT, f.PAGES, f.ISBNS, f.SERIES, f.COVER)),
        _more_fields(f.ORIGINAL, *_RARE_FOR_EDITIONS, f.FULL_TEXT),
    ),
    languages=(),
)
PART = FormSpec(
    "part",
    _("Part of a book"),
    rdf_class=v.PART,
    groups=(Group("", (f.PART_OF, *_MAIN_FOR_EDITIONS)), _more_fields(f.PAGES, *_RARE_FOR_EDITIONS)),
    languages=(),
)
PICTURE = FormSpec(
    "picture",
    _("Picture"),
    rdf_class=v.COVER_CLASS,
    groups=(Group("", (f.FILE, f.PICTURE_KEYWORDS, f.PICTURE_ARTISTS, f.DESCRIPTION)),),
)
REVIEW = FormSpec(
    "review",
    _("Review"),
    rdf_class="",
    groups=(Group("", (f.REVIEW_TEXT, f.REVIEWERS, f.PUBLISHED_IN, f.WEB_LINKS)),),
)
COMBINED = FormSpec(
    "combined", _("Combined keyword"), rdf_class=v.COMBINED_KEYWORD_CLASS, groups=(Group("", (f.KEYWORDS,)),)
)
CONCEPT = _simple_form(Kind.CONCEPT, v.CONCEPT, f.BROADER)

ALL = (
    WORK,
    AUTHOR,
    _simple_form(Kind.CHARACTER, v.CHARACTER_CLASS, f.KEYWORDS, f.PORTRAYS, languages=("",)),
    _simple_form(Kind.SERIES, v.SERIES, f.SERIES_TYPE, f.KEYWORDS, f.SERIES),
    CONCEPT,
    _simple_form(Kind.PLACE, v.PLACE_CLASS, f.BROADER, f.LATITUDE, f.LONGITUDE),
    _simple_form(Kind.PUBLISHER, v.PUBLISHER_CLASS, languages=("",)),
    _simple_form(Kind.AWARD, v.AWARD_CLASS),
    _simple_form(Kind.SCHOOL, v.SCHOOL_CLASS, f.TIMES, f.PLACES, f.KEYWORDS),
    _simple_form(Kind.ADAPTATION, v.ADAPTATION_CLASS),
    _simple_form(Kind.TIME, v.DATE, *f.BOUNDS),
    _simple_form(Kind.FORM, ""),
    _simple_form(Kind.LANGUAGE, ""),
    EDITION,
    PART,
    PICTURE,
    REVIEW,
    COMBINED,
)
BY_KEY = {spec.key: spec for spec in ALL}
# A time is made by typing it in a date field, and every language is there already.
CREATABLE = [spec for spec in ALL if spec.kind and spec.kind not in (Kind.TIME, Kind.LANGUAGE)]
# For each field whose values are helper nodes, the form of those nodes.
HELPER_FORMS = {
    f.WORK_EDITIONS: EDITION,
    f.WORK_PARTS: PART,
    f.COVER: PICTURE,
    f.PORTRAIT: PICTURE,
    f.REVIEWS: REVIEW,
    f.COMBINED_KEYWORDS: COMBINED,
}


def of_kind(kind: Kind) -> FormSpec:
    """Return the form with which things of that kind are edited."""
    return BY_KEY[kind.key]
