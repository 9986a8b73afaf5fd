"""What a thing's document holds, as data. Indexing, updating and explaining a hit all read this."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields as f
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.directory.routes import Route, back, hop
from graph.fields import EDITIONS, Step

# The text fields of the index, and what a word is worth in each.
TITLE, CREATORS, DIRECT, TEXT, DISTANT, COVER = "title", "creators", "direct", "text", "distant", "cover"
SCORES = {TITLE: 100.0, CREATORS: 64.0, DIRECT: 30.0, TEXT: 3.0, DISTANT: 2.5, COVER: 2.5}

_RANKED = (*f.SUBJECTS, f.SERIES, f.FORM, f.OCCUPATION, f.NATIONALITY, f.SCHOOLS, f.BIRTHPLACE, f.LIVED_IN)
_PLAIN = (f.TRANSLATORS, f.ILLUSTRATORS, f.CONTRIBUTORS, f.PUBLISHERS, f.AWARDS, f.YEARS, f.BORN, f.PORTRAYS)
_AUTHORS = hop(f.AUTHORS)
_STORIES = back(f.COLLECTIONS)

# The names of the things that these routes reach go into the field. The nearest come first.
ROUTES: tuple[tuple[str, Route], ...] = (
    (CREATORS, Route((_AUTHORS,))),
    (CREATORS, Route((hop(f.REAL_NAME),))),
    (CREATORS, Route((back(f.REAL_NAME),))),
    (DIRECT, Route((hop(*_RANKED, *_PLAIN),))),
    (DIRECT, Route((_AUTHORS, hop(f.REAL_NAME)))),
    (DISTANT, Route((_AUTHORS, back(f.REAL_NAME)))),
    (DISTANT, Route((hop(*_RANKED, f.ORIGINAL_LANGUAGE),), upwards=True)),
    (DISTANT, Route((hop(f.CHARACTERS, f.SERIES), hop(f.KEYWORDS, f.PORTRAYS)), upwards=True)),
    (DISTANT, Route((_STORIES,))),
    (DISTANT, Route((_STORIES, _AUTHORS))),
    (COVER, Route((hop(f.COVER_KEYWORDS),), upwards=True)),
)


@dataclass(frozen=True, eq=False)
class OwnText:
    """Text at the end of a way through a thing's own helper nodes."""

    field: str
    name: str
    label: StrOrPromise
    way: tuple[Step, ...]


NAMES = OwnText(TITLE, "title", _("title"), (LABELS,))
ISBNS = tuple(OwnText(DIRECT, "isbn", f.ISBNS.label, (*way, f.ISBNS.terms)) for way in f.ISBNS.ways)
OWN_TEXTS = (
    NAMES,
    OwnText(TITLE, "title", _("also known as"), (f.OTHER_NAMES.terms,)),
    OwnText(TITLE, "title", _("published as"), (EDITIONS, LABELS)),
    OwnText(DIRECT, "subtitle", _("subtitle"), (EDITIONS, (v.SUBTITLE,))),
    OwnText(DIRECT, "awards", _("award"), (f.AWARDS.terms, LABELS)),
    # Values that should be things, but which the data gives as text.
    OwnText(CREATORS, "authors", _("author"), (f.AUTHORS.terms,)),
    OwnText(
        DIRECT,
        "keywords",
        _("keyword"),
        ((*(t for s in f.SUBJECTS for t in s.terms), v.COMBINED_KEYWORD_TEXT),),
    ),
    OwnText(DIRECT, "editions", _("edition"), (EDITIONS, (v.PUBLISHER, v.TRANSLATOR))),
    *ISBNS,
    OwnText(TEXT, "description", _("description"), ((v.DESCRIPTION,),)),
    OwnText(TEXT, "biography", _("biography"), ((v.BIOGRAPHY, v.OWN_WORDS, v.FURTHER_NOTES),)),
    OwnText(TEXT, "reviews", _("review"), ((v.REVIEW,), (v.REVIEW_TEXT,))),
    OwnText(TEXT, "reviews", _("review"), ((v.REVIEW,),)),
    OwnText(TEXT, "text_sample", _("text sample"), ((v.TEXT_SAMPLE,),)),
)
