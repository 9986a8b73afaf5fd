"""Each field of the catalogue, described once. Pages, the directory, indexes and editor read this."""

from dataclasses import dataclass
from enum import StrEnum, auto

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import vocabulary as v
from graph.kinds import Kind

# One step along the graph: any of these terms.
Step = tuple[str, ...]

EDITIONS: Step = (v.HAS_EDITION, v.HAS_PART)


class Input(StrEnum):
    """How a librarian enters a value."""

    LINE = auto()
    PROSE = auto()
    # Text in no language: a number or a code.
    CODE = auto()
    ADDRESS = auto()
    DATE = auto()
    FLAG = auto()
    # A thing that is searched for, and one from a short list.
    LINK = auto()
    CHOICE = auto()
    # A series with a number, and an award with a year.
    NUMBERED = auto()
    AWARD = auto()
    # A helper node with fields of its own; one that is made by an upload; and that one's file.
    NODE = auto()
    PICTURE = auto()
    FILE = auto()


_INPUTS = {
    None: Input.LINE,
    Kind.TIME: Input.DATE,
    Kind.SERIES: Input.NUMBERED,
    Kind.AWARD: Input.AWARD,
    Kind.FORM: Input.CHOICE,
    Kind.LANGUAGE: Input.CHOICE,
}


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    label: StrOrPromise
    terms: Step
    # What a value is, unless its own type says otherwise. None for text.
    target: Kind | None = None
    # The ways from a thing with a page to the node that has the field. The empty way is the thing itself.
    ways: tuple[tuple[Step, ...], ...] = ((),)
    # The heading, on the value's page, for the people who have it.
    inverse: StrOrPromise = ""
    # For the editor: the input, where the target does not tell it; whether there is only one value; and
    # a regular expression that a new value must match, with an example.
    entered: Input | None = None
    single: bool = False
    pattern: str = ""
    example: str = ""

    @property
    def input(self) -> Input:
        return self.entered or _INPUTS.get(self.target, Input.LINK)


_OF_EDITION = ((EDITIONS,),)
_OF_COVER = ((EDITIONS, (v.COVER,)),)

# Everywhere
NAME = Field("name", _("Name"), (v.NAME, v.LABEL))
OTHER_NAMES = Field("other_names", _("Other names"), (v.OTHER_NAME, v.PERSON_OTHER_NAME))
DESCRIPTION = Field("description", _("Description"), (v.DESCRIPTION, v.DEFINITION), entered=Input.PROSE)
KEYWORDS = Field(
    "keywords", _("Keywords"), (v.KEYWORD,), Kind.CONCEPT, ((), ((v.COMBINED_KEYWORD,),), (EDITIONS,))
)
WEB_LINKS = Field(
    "web_links",
    _("Elsewhere on the web"),
    (v.WEB_LINK,),
    entered=Input.ADDRESS,
    pattern="^https?://",
    example="https://example.org/",
)
DATA_SOURCE = Field("data_source", _("Data source"), (v.DATA_SOURCE,))
CATALOGUER = Field("cataloguer", _("Catalogued by"), (v.CATALOGUER,))

# Work
FORM = Field("form", _("Literary form"), (v.TYPE,), Kind.FORM)
AUTHORS = Field("authors", _("Author"), (v.CREATOR,), Kind.AUTHOR)
GENRES = Field("genres", _("Genre"), (v.GENRE,), Kind.CONCEPT)
THEMES = Field("themes", _("Themes"), (v.THEME,), Kind.CONCEPT)
CHARACTER_TYPES = Field("character_types", _("Kinds of character"), (v.CHARACTER_TYPE,), Kind.CONCEPT)
CHARACTERS = Field("characters", _("Main characters"), (v.CHARACTER,), Kind.CHARACTER)
SETTINGS = Field("settings", _("Setting"), (v.SETTING,), Kind.CONCEPT)
PLACES = Field("places", _("Places"), (v.PLACE,), Kind.PLACE)
ERAS = Field("eras", _("Era"), (v.ERA,), Kind.CONCEPT)
TIMES = Field("times", _("Time of the story"), (v.EXACT_TIME,), Kind.TIME)
COMBINED_KEYWORDS = Field(
    "combined_keywords",
    _("Combined keywords"),
    (v.COMBINED_KEYWORD, v.COMBINED_KEYWORD_TEXT),
    entered=Input.NODE,
)
TEXT_SAMPLE = Field("text_sample", _("Text sample"), (v.TEXT_SAMPLE,), entered=Input.PROSE)
ORIGINAL_LANGUAGE = Field("original_language", _("Original language"), (v.ORIGINAL_LANGUAGE,), Kind.LANGUAGE)
AWARDS = Field("awards", _("Awards"), (v.WORK_AWARD, v.PERSON_AWARD), Kind.AWARD)
ADAPTATIONS = Field("adaptations", _("Adaptations"), (v.FILM, v.ADAPTATION), Kind.ADAPTATION)
PICKS = Field("picks", _("Librarians recommend"), (v.RECOMMENDS,), Kind.WORK)
REVIEWS = Field("reviews", _("Reviews"), (v.REVIEW,), entered=Input.NODE)
REVIEWERS = Field("reviewers", _("Reviewer"), (v.CREATOR,), Kind.AUTHOR, (((v.REVIEW,),),))
FULL_TEXT = Field(
    "full_text",
    _("Read the full text"),
    (v.FULL_TEXT, v.E_SAMPO),
    entered=Input.ADDRESS,
    pattern="^https?://",
    example="https://example.org/",
)
ISBNS = Field("isbns", _("ISBN"), (v.ISBN, v.OLD_ISBN), None, ((), (EDITIONS,)), entered=Input.CODE)
COLLECTIONS = Field("collections", _("Published in"), (v.PART_OF,), Kind.WORK, (((v.HAS_PART,),),))
WORK_EDITIONS = Field("editions", _("Editions"), (v.HAS_EDITION,), entered=Input.NODE)
WORK_PARTS = Field("parts", _("Appears as part of a book"), (v.HAS_PART,), entered=Input.NODE)

# Edition
SUBTITLE = Field("subtitle", _("Subtitle"), (v.SUBTITLE,))
PAGES = Field(
    "pages", _("Pages"), (v.PAGES,), entered=Input.CODE, single=True, pattern="[0-9]", example="320"
)
FIRST_PUBLICATION = Field("first", _("First publication"), (v.FIRST_PUBLICATION,), entered=Input.FLAG)
ORIGINAL = Field("original", _("Translated from"), (v.ORIGINAL,), entered=Input.CHOICE, single=True)
COVER = Field("cover", _("Cover"), (v.COVER,), entered=Input.PICTURE)
PART_OF = Field("part_of", _("Published in"), (v.PART_OF,), entered=Input.LINK)
LANGUAGES = Field("languages", _("Language"), (v.LANGUAGE,), Kind.LANGUAGE, _OF_EDITION)
PUBLISHERS = Field("publishers", _("Publisher"), (v.PUBLISHER,), Kind.PUBLISHER, _OF_EDITION)
YEARS = Field(
    "years", _("Year"), (v.YEAR,), Kind.TIME, (*_OF_EDITION, ((v.HAS_PART,), (v.PART_OF,))), single=True
)
TRANSLATORS = Field("translators", _("Translator"), (v.TRANSLATOR,), Kind.AUTHOR, _OF_EDITION)
ILLUSTRATORS = Field("illustrators", _("Illustrator"), (v.ILLUSTRATOR,), Kind.AUTHOR, _OF_EDITION)
CONTRIBUTORS = Field("contributors", _("Other contributors"), (v.CONTRIBUTOR,), Kind.AUTHOR, _OF_EDITION)
SERIES = Field("series", _("Series"), (v.IN_SERIES,), Kind.SERIES, ((), (EDITIONS,)))
PUBLICATION_HISTORY = Field(
    "history", _("Publication history"), (v.PUBLICATION_HISTORY,), None, _OF_EDITION, entered=Input.PROSE
)
COVER_KEYWORDS = Field("cover_keywords", _("The cover shows"), (v.KEYWORD,), Kind.CONCEPT, _OF_COVER)
COVER_ARTISTS = Field("cover_artists", _("Cover by"), (v.ILLUSTRATOR,), Kind.AUTHOR, _OF_COVER)

# Person
PORTRAIT = Field("portrait", _("Portrait"), (v.PICTURE,), entered=Input.PICTURE)
REAL_NAME = Field("real_name", _("Pen name of"), (v.SAME_PERSON,), Kind.AUTHOR)
BORN = Field("born", _("Born"), (v.BORN,), Kind.TIME, inverse=_("Born this year"), single=True)
BIRTHPLACE = Field(
    "birthplace", _("Place of birth"), (v.BIRTHPLACE,), Kind.PLACE, inverse=_("Born here"), single=True
)
DIED = Field("died", _("Died"), (v.DIED,), Kind.TIME, inverse=_("Died this year"), single=True)
DEATHPLACE = Field(
    "deathplace", _("Place of death"), (v.DEATHPLACE,), Kind.PLACE, inverse=_("Died here"), single=True
)
LIVED_IN = Field("lived_in", _("Has lived in"), (v.LIVED_IN,), Kind.PLACE, inverse=_("Lived here"))
OCCUPATION = Field("occupation", _("Occupation"), (v.OCCUPATION,), Kind.CONCEPT)
GENDER = Field("gender", _("Gender"), (v.GENDER,), Kind.CONCEPT, entered=Input.CHOICE, single=True)
MOTHER_TONGUE = Field("mother_tongue", _("Mother tongue"), (v.MOTHER_TONGUE,), Kind.LANGUAGE)
NATIONALITY = Field("nationality", _("Nationality"), (v.NATIONALITY,), Kind.CONCEPT)
EDUCATION = Field("education", _("Education"), (v.EDUCATION,), Kind.CONCEPT)
STUDIED_IN = Field(
    "studied_in", _("Place of education"), (v.PLACE_OF_EDUCATION,), Kind.PLACE, inverse=_("Studied here")
)
SCHOOLS = Field("schools", _("School or period"), (v.SCHOOL,), Kind.SCHOOL)
POSITIONS = Field("positions", _("Positions of trust"), (v.POSITION_OF_TRUST,), Kind.CONCEPT)
ACTIVE_YEARS = Field("active_years", _("Active years"), (v.ACTIVE_YEARS,), Kind.TIME)
HOBBIES = Field("hobbies", _("Hobbies"), (v.HOBBY,), Kind.CONCEPT)
REGIONAL_LIBRARY = Field("regional_library", _("Regional library"), (v.REGIONAL_LIBRARY,), Kind.CONCEPT)
INFLUENCES = Field("influences", _("Influenced by"), (v.INFLUENCED_BY,), Kind.AUTHOR)
BIOGRAPHY = Field("biography", _("Life"), (v.BIOGRAPHY,), entered=Input.PROSE)
OWN_WORDS = Field("own_words", _("In their own words"), (v.OWN_WORDS,), entered=Input.PROSE)
FURTHER_NOTES = Field("further_notes", _("Further notes"), (v.FURTHER_NOTES,), entered=Input.PROSE)
PICTURE_KEYWORDS = Field(
    "picture_keywords", _("The picture shows"), (v.KEYWORD,), Kind.CONCEPT, (((v.PICTURE,),),)
)
PICTURE_ARTISTS = Field("picture_artists", _("Picture by"), (v.ILLUSTRATOR,), Kind.AUTHOR, (((v.PICTURE,),),))

# The rest
PORTRAYS = Field("portrays", _("Portrays"), (v.PORTRAYS,), Kind.AUTHOR)
BROADER = Field("broader", _("Broader"), (v.BROADER, v.SUBCLASS_OF), Kind.CONCEPT)
NARROWER = Field("narrower", _("Narrower"), (v.NARROWER,), Kind.CONCEPT)
MATCHES = Field("matches", _("The same subject"), (v.MATCHES,), Kind.CONCEPT)
FILE = Field("file", _("Picture"), (v.FILE_URL,), entered=Input.FILE)
REVIEW_TEXT = Field("review_text", _("Text"), (v.REVIEW_TEXT,), entered=Input.PROSE)
PUBLISHED_IN = Field("published_in", _("Published in"), (v.PUBLISHED_IN,))


def _code(name: str, label: StrOrPromise, term: str, pattern: str, example: str) -> Field:
    return Field(name, label, (term,), entered=Input.CODE, single=True, pattern=pattern, example=example)


_DAY = "^-?[0-9]{4}-[0-9]{2}-[0-9]{2}$"
LATITUDE = _code("latitude", _("Latitude"), v.LATITUDE, r"^-?(90(\.0+)?|[1-8]?[0-9](\.[0-9]+)?)$", "60.17")
LONGITUDE = _code(
    "longitude", _("Longitude"), v.LONGITUDE, r"^-?(180(\.0+)?|(1[0-7]|[1-9])?[0-9](\.[0-9]+)?)$", "24.94"
)
EARLIEST_START = _code("earliest_start", _("Earliest start"), v.EARLIEST_START, _DAY, "1960-01-01")
LATEST_START = _code("latest_start", _("Latest start"), v.LATEST_START, _DAY, "1960-12-31")
EARLIEST_END = _code("earliest_end", _("Earliest end"), v.EARLIEST_END, _DAY, "1969-01-01")
LATEST_END = _code("latest_end", _("Latest end"), v.LATEST_END, _DAY, "1969-12-31")
BOUNDS = (EARLIEST_START, LATEST_START, EARLIEST_END, LATEST_END)

ALL = tuple(value for value in list(globals().values()) if isinstance(value, Field))
# The fields whose values have pages. A field's place here is its number in the directory.
LINKS = tuple(field for field in ALL if field.target)

# What a work is about, in the order that its page shows.
SUBJECTS = (GENRES, THEMES, CHARACTERS, CHARACTER_TYPES, SETTINGS, PLACES, ERAS, TIMES, KEYWORDS)
