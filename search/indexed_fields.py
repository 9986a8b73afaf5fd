"""What the text fields of a search document hold. Indexing and the explanation of hits both read this.

A document has the thing's own texts (`OWN_TEXTS`) and the names of the things that it links to (`ROUTES`).
"""

from dataclasses import dataclass

from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.directory.routes import Hop, Route, back, hop
from graph.fields import EDITIONS, Field, Input, PropertyPath, Weight

# The text fields of the index.
TITLE = "title"
CREATORS = "creators"
DIRECT = "direct"
TEXT = "text"
DISTANT = "distant"
COVER = "cover"
# What a matching word is worth in each.
SCORES = {TITLE: 100.0, CREATORS: 64.0, DIRECT: 30.0, TEXT: 3.0, DISTANT: 2.5, COVER: 2.5}

_INDEX_FIELD_BY_WEIGHT = {
    Weight.CREATOR: CREATORS,
    Weight.SUBJECT: DIRECT,
    Weight.DETAIL: DIRECT,
    Weight.DISTANT: DISTANT,
    Weight.COVER: COVER,
}


def _links_of(*weights: Weight) -> Hop:
    """Return a hop along every link field that has one of the weights."""
    return hop(*(field for field in fields.LINKS if field.weight in weights))


_AUTHORS = hop(fields.AUTHORS)
_REAL_NAMES = hop(fields.REAL_NAME)
_PEN_NAMES = back(fields.REAL_NAME)
_STORIES = back(fields.COLLECTIONS)
_CHARACTERS_AND_SERIES = hop(fields.CHARACTERS, fields.SERIES)

# Each index field gets the names of the things that the route reaches. The nearest routes come first.
ROUTES: tuple[tuple[str, Route], ...] = (
    (CREATORS, Route((_links_of(Weight.CREATOR),))),
    (CREATORS, Route((_REAL_NAMES,))),
    (CREATORS, Route((_PEN_NAMES,))),
    (DIRECT, Route((_links_of(Weight.SUBJECT, Weight.DETAIL),))),
    (DIRECT, Route((_AUTHORS, _REAL_NAMES))),
    (DISTANT, Route((_AUTHORS, _PEN_NAMES))),
    (DISTANT, Route((_links_of(Weight.SUBJECT, Weight.DISTANT),), upwards=True)),
    (DISTANT, Route((_CHARACTERS_AND_SERIES, hop(fields.KEYWORDS, fields.PORTRAYS)), upwards=True)),
    (DISTANT, Route((_STORIES,))),
    (DISTANT, Route((_STORIES, _AUTHORS))),
    (COVER, Route((_links_of(Weight.COVER),), upwards=True)),
)


@dataclass(frozen=True, eq=False)
class OwnText:
    """A text that is indexed from a thing itself, or from one of its helper nodes."""

    # The index field that gets its words.
    field: str
    # What the API, and what the reader, is told has matched.
    name: str
    label: StrOrPromise
    # From the thing to the text.
    path: PropertyPath


def _fact_text(fact: Field) -> OwnText:
    index_field = TEXT if fact.input is Input.PROSE else _INDEX_FIELD_BY_WEIGHT[fact.weight]
    return OwnText(index_field, fact.name, lazy(fact.describe_match, str)(), (fact.terms,))


_SUBJECT_TERMS = tuple(
    term for subject in fields.SUBJECTS if subject.weight is not Weight.NONE for term in subject.terms
)
# The other facts whose text is indexed. Only a work's links are searched when the data gives them as text.
_TEXT_FACTS = dict.fromkeys(
    [
        *(fact for fact in fields.WORK_FACTS if fact not in fields.SUBJECTS),
        *(fact for fact in fields.AUTHOR_FACTS if not fact.target),
    ]
)

NAMES = OwnText(TITLE, "title", _("title"), (LABELS,))
ISBNS = tuple(
    OwnText(DIRECT, "isbn", fields.ISBNS.label, (*path, fields.ISBNS.terms)) for path in fields.ISBNS.paths
)
OWN_TEXTS = (
    NAMES,
    OwnText(TITLE, "title", _("also known as"), (fields.OTHER_NAMES.terms,)),
    OwnText(TITLE, "title", _("published as"), (EDITIONS, LABELS)),
    OwnText(DIRECT, "subtitle", _("subtitle"), (EDITIONS, (v.SUBTITLE,))),
    OwnText(DIRECT, "awards", _("award"), (fields.AWARDS.terms, LABELS)),
    # The next three are values that should be things, but which the data gives as text.
    OwnText(CREATORS, "authors", _("author"), (fields.AUTHORS.terms,)),
    OwnText(DIRECT, "keywords", _("keyword"), ((*_SUBJECT_TERMS, v.COMBINED_KEYWORD_TEXT),)),
    OwnText(DIRECT, "editions", _("edition"), (EDITIONS, (v.PUBLISHER, v.TRANSLATOR))),
    *ISBNS,
    *(_fact_text(fact) for fact in _TEXT_FACTS if fact.weight is not Weight.NONE),
    OwnText(TEXT, "description", _("description"), ((v.DESCRIPTION,),)),
    OwnText(TEXT, "biography", _("biography"), ((v.BIOGRAPHY, v.OWN_WORDS, v.FURTHER_NOTES),)),
    OwnText(TEXT, "reviews", _("review"), ((v.REVIEW,), (v.REVIEW_TEXT,))),
    OwnText(TEXT, "reviews", _("review"), ((v.REVIEW,),)),
    OwnText(TEXT, "text_sample", _("text sample"), ((v.TEXT_SAMPLE,),)),
)
