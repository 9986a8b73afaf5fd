"""Every field of the catalogue, each declared once.

To give works or people a new field, declare it here and put it in `WORK_FACTS` or `AUTHOR_FACTS`, at the end
of this file. The page, the JSON and its schema, search, the facets and the editor follow from that, and the
indexes are rebuilt at the next start or import.
"""

from dataclasses import KW_ONLY, dataclass
from enum import Enum, StrEnum, auto

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import vocabulary as v
from graph.kinds import Kind

# One step along the graph, by any of these RDF properties.
Step = tuple[str, ...]
# Steps that are taken one after another, as in a SPARQL property path.
PropertyPath = tuple[Step, ...]

# From a work to its editions, and to its appearances as a part of a book.
EDITIONS: Step = (v.HAS_EDITION, v.HAS_PART)

VIA_COVER: PropertyPath = (EDITIONS, (v.COVER,))
VIA_PORTRAIT: PropertyPath = ((v.PICTURE,),)
_ITSELF: PropertyPath = ()
_VIA_EDITION: PropertyPath = (EDITIONS,)
_VIA_PART: PropertyPath = ((v.HAS_PART,),)
_VIA_COLLECTION: PropertyPath = ((v.HAS_PART,), (v.PART_OF,))
_VIA_REVIEW: PropertyPath = ((v.REVIEW,),)
_VIA_COMBINED_KEYWORD: PropertyPath = ((v.COMBINED_KEYWORD,),)


class Input(StrEnum):
    """The kind of form control in which a librarian enters a value."""

    LINE = auto()
    PROSE = auto()
    # Text in no language: a number or a code.
    CODE = auto()
    # A URL.
    ADDRESS = auto()
    DATE = auto()
    FLAG = auto()
    # A thing that is found by searching.
    LINK = auto()
    # A thing from a short list.
    CHOICE = auto()
    # A series, with a number in it.
    NUMBERED = auto()
    # An award, with a year.
    AWARD = auto()
    # A helper node, such as an edition or a review, which has fields of its own.
    NODE = auto()
    # A helper node that is made by uploading a picture.
    PICTURE = auto()
    # The file of such a picture.
    FILE = auto()


_INPUT_BY_TARGET = {
    None: Input.LINE,
    Kind.TIME: Input.DATE,
    Kind.SERIES: Input.NUMBERED,
    Kind.AWARD: Input.AWARD,
    Kind.FORM: Input.CHOICE,
    Kind.LANGUAGE: Input.CHOICE,
}


class Weight(Enum):
    """How much a search word counts when it matches a value. `search.indexed_fields` has the scores."""

    # Second only to a title.
    CREATOR = auto()
    # The value's name counts well, and the names of broader things count a little.
    SUBJECT = auto()
    # The value's name counts as a subject's does, and broader things do not count.
    DETAIL = auto()
    # The value's name and those of broader things count a little.
    DISTANT = auto()
    # As DISTANT, and the gallery of covers searches only these.
    COVER = auto()
    NONE = auto()


class FacetMode(Enum):
    """What it means to choose several values of one facet."""

    # A second choice widens the search: "Finnish or Swedish".
    ANY_OF = auto()
    # A second choice narrows it: "love and war".
    ALL_OF = auto()


ANY_OF, ALL_OF = FacetMode.ANY_OF, FacetMode.ALL_OF


@dataclass(frozen=True, eq=False)
class Field:
    """A property of things in the catalogue, as pages, the API, search and the editor need to know it."""

    # The editor's forms and history know the field by this name, so it must not change.
    name: str
    label: StrOrPromise
    _keyword_only: KW_ONLY

    # In the graph

    # The RDF properties that hold it. All are read, and the editor writes the first.
    terms: Step
    # The kind of thing that a value is, unless the value's own type says otherwise. None for text.
    target: Kind | None = None
    # The paths from a thing that has a page to the nodes that hold the field, such as a work's editions.
    paths: tuple[PropertyPath, ...] = (_ITSELF,)
    # Whether a value is a date that the directory links to the page of its year.
    links_to_year: bool = False

    # On pages and in the API

    # The heading under which a value's page lists the people who have it, such as "Born here".
    inverse_heading: StrOrPromise = ""
    # Whether a fact is in the JSON, and its key there if that is not `name`.
    in_json: bool = True
    json_key: str = ""

    # In search

    # This holds for links and for facts. Titles and other texts are in `search.indexed_fields.OWN_TEXTS`.
    weight: Weight = Weight.SUBJECT
    # What a search result calls the field when it says why it matched, if not the label in lower case.
    match_label: StrOrPromise = ""
    facet: FacetMode | None = None
    # The facet's parameter in URLs, if that is not `name`.
    facet_name: str = ""
    # Other fields whose values the same facet counts.
    facet_includes: tuple["Field", ...] = ()

    # In the editor

    # The form control, if it is not the usual one for the target.
    input_type: Input | None = None
    # The IRIs to choose from, if the field has a fixed list of them.
    choices: tuple[str, ...] = ()
    # Whether it takes only one value.
    single: bool = False
    # A regular expression that a new value must match, and a value that does.
    pattern: str = ""
    example: str = ""

    def __post_init__(self) -> None:
        if self.facet and not self.target:
            raise ValueError(f"The field {self.name} needs a target: a facet's values are things, not text.")

    @property
    def input(self) -> Input:
        """The form control that the editor shows for the field."""
        if self.choices:
            return Input.CHOICE
        return self.input_type or _INPUT_BY_TARGET.get(self.target, Input.LINK)

    @property
    def api_name(self) -> str:
        """The key that the field has in the JSON of a thing that lists it as a fact."""
        return self.json_key or self.name

    def describe_match(self) -> str:
        """Return what a search result calls the field, in the active language."""
        return str(self.match_label or self.label.lower())


# Fields of any thing
NAME = Field("name", _("Name"), terms=(v.NAME, v.LABEL))
OTHER_NAMES = Field("other_names", _("Other names"), terms=(v.OTHER_NAME, v.PERSON_OTHER_NAME))
DESCRIPTION = Field(
    "description", _("Description"), terms=(v.DESCRIPTION, v.DEFINITION), input_type=Input.PROSE
)
KEYWORDS = Field(
    "keywords",
    _("Keywords"),
    terms=(v.KEYWORD,),
    target=Kind.CONCEPT,
    paths=(_ITSELF, _VIA_COMBINED_KEYWORD, _VIA_EDITION),
    match_label=_("keyword"),
)
WEB_LINKS = Field(
    "web_links",
    _("Elsewhere on the web"),
    terms=(v.WEB_LINK,),
    input_type=Input.ADDRESS,
    pattern="^https?://",
    example="https://example.org/",
)
DATA_SOURCE = Field("data_source", _("Data source"), terms=(v.DATA_SOURCE,))
CATALOGUER = Field("cataloguer", _("Catalogued by"), terms=(v.CATALOGUER,))

# Fields of works
FORM = Field("form", _("Literary form"), terms=(v.TYPE,), target=Kind.FORM, facet=ANY_OF)
AUTHORS = Field(
    "authors",
    _("Author"),
    terms=(v.CREATOR,),
    target=Kind.AUTHOR,
    weight=Weight.CREATOR,
    match_label=_("author"),
)
GENRES = Field("genres", _("Genre"), terms=(v.GENRE,), target=Kind.CONCEPT, facet=ALL_OF, facet_name="genre")
THEMES = Field(
    "themes",
    _("Themes"),
    terms=(v.THEME,),
    target=Kind.CONCEPT,
    match_label=_("theme"),
    facet=ALL_OF,
    facet_name="theme",
    facet_includes=(KEYWORDS,),
)
CHARACTER_TYPES = Field(
    "character_types",
    _("Kinds of character"),
    terms=(v.CHARACTER_TYPE,),
    target=Kind.CONCEPT,
    match_label=_("kind of character"),
    facet=ALL_OF,
    facet_name="character_type",
)
CHARACTERS = Field(
    "characters",
    _("Main characters"),
    terms=(v.CHARACTER,),
    target=Kind.CHARACTER,
    match_label=_("main character"),
)
SETTINGS = Field(
    "settings", _("Setting"), terms=(v.SETTING,), target=Kind.CONCEPT, facet=ALL_OF, facet_name="setting"
)
PLACES = Field(
    "places",
    _("Places"),
    terms=(v.PLACE,),
    target=Kind.PLACE,
    match_label=_("place"),
    facet=ALL_OF,
    facet_name="place",
)
ERAS = Field("eras", _("Era"), terms=(v.ERA,), target=Kind.CONCEPT, facet=ALL_OF, facet_name="era")
TIMES = Field("times", _("Time of the story"), terms=(v.EXACT_TIME,), target=Kind.TIME)
COMBINED_KEYWORDS = Field(
    "combined_keywords",
    _("Combined keywords"),
    terms=(v.COMBINED_KEYWORD, v.COMBINED_KEYWORD_TEXT),
    input_type=Input.NODE,
)
TEXT_SAMPLE = Field("text_sample", _("Text sample"), terms=(v.TEXT_SAMPLE,), input_type=Input.PROSE)
ORIGINAL_LANGUAGE = Field(
    "original_language",
    _("Original language"),
    terms=(v.ORIGINAL_LANGUAGE,),
    target=Kind.LANGUAGE,
    weight=Weight.DISTANT,
    facet=ANY_OF,
)
ORIGINAL_YEAR = Field(
    "original_year",
    _("First published"),
    terms=(v.ORIGINAL_YEAR,),
    target=Kind.TIME,
    single=True,
    links_to_year=True,
    weight=Weight.DETAIL,
)
AUDIENCES = Field(
    "audiences",
    _("Audience"),
    terms=(v.AUDIENCE,),
    target=Kind.CONCEPT,
    weight=Weight.DETAIL,
    facet=ANY_OF,
    facet_name="audience",
    choices=(v.CHILDREN, v.YOUNG_ADULTS, v.ADULTS),
)
AWARDS = Field(
    "awards",
    _("Awards"),
    terms=(v.WORK_AWARD, v.PERSON_AWARD),
    target=Kind.AWARD,
    weight=Weight.DETAIL,
    match_label=_("award"),
    facet=ALL_OF,
    facet_name="award",
)
ADAPTATIONS = Field(
    "adaptations", _("Adaptations"), terms=(v.FILM, v.ADAPTATION), target=Kind.ADAPTATION, weight=Weight.NONE
)
PICKS = Field("picks", _("Librarians recommend"), terms=(v.RECOMMENDS,), target=Kind.WORK, weight=Weight.NONE)
REVIEWS = Field("reviews", _("Reviews"), terms=(v.REVIEW,), input_type=Input.NODE)
REVIEWERS = Field(
    "reviewers",
    _("Reviewer"),
    terms=(v.CREATOR,),
    target=Kind.AUTHOR,
    paths=(_VIA_REVIEW,),
    weight=Weight.NONE,
)
FULL_TEXT = Field(
    "full_text",
    _("Read the full text"),
    terms=(v.FULL_TEXT, v.E_SAMPO),
    input_type=Input.ADDRESS,
    pattern="^https?://",
    example="https://example.org/",
)
ISBNS = Field(
    "isbns", _("ISBN"), terms=(v.ISBN, v.OLD_ISBN), paths=(_ITSELF, _VIA_EDITION), input_type=Input.CODE
)
COLLECTIONS = Field(
    "collections",
    _("Published in"),
    terms=(v.PART_OF,),
    target=Kind.WORK,
    paths=(_VIA_PART,),
    weight=Weight.NONE,
    match_label=_("contains"),
)
MEDIUM = Field(
    "medium",
    _("Material other than a book"),
    terms=(v.MEDIUM,),
    target=Kind.CONCEPT,
    weight=Weight.NONE,
    choices=(v.FILM_MEDIUM, v.GAME_MEDIUM, v.MUSIC_MEDIUM, v.OTHER_MEDIUM),
    single=True,
)
DERIVATION = Field(
    "derivation",
    _("Relation to other works"),
    terms=(v.DERIVATION,),
    target=Kind.CONCEPT,
    weight=Weight.NONE,
    choices=(v.OMNIBUS, v.VOLUME, v.RETELLING, v.STUDY, v.WORK_ITSELF),
    single=True,
)
OTHER_HEADINGS = Field(
    "other_headings",
    _("Other headings"),
    terms=(v.OTHER_HEADING,),
    target=Kind.CONCEPT,
    match_label=_("heading"),
)
LIBRARY_CLASSES = Field(
    "library_classes", _("Library class"), terms=(v.LIBRARY_CLASS,), target=Kind.CONCEPT, weight=Weight.DETAIL
)
WORK_EDITIONS = Field("editions", _("Editions"), terms=(v.HAS_EDITION,), input_type=Input.NODE)
WORK_PARTS = Field("parts", _("Appears as part of a book"), terms=(v.HAS_PART,), input_type=Input.NODE)

# Fields of editions
SUBTITLE = Field("subtitle", _("Subtitle"), terms=(v.SUBTITLE,))
PAGES = Field(
    "pages", _("Pages"), terms=(v.PAGES,), input_type=Input.CODE, single=True, pattern="[0-9]", example="320"
)
FIRST_PUBLICATION = Field(
    "first", _("First publication"), terms=(v.FIRST_PUBLICATION,), input_type=Input.FLAG
)
ORIGINAL = Field("original", _("Translated from"), terms=(v.ORIGINAL,), input_type=Input.CHOICE, single=True)
COVER = Field("cover", _("Cover"), terms=(v.COVER,), input_type=Input.PICTURE)
PART_OF = Field("part_of", _("Published in"), terms=(v.PART_OF,), input_type=Input.LINK)
LANGUAGES = Field(
    "languages",
    _("Language"),
    terms=(v.LANGUAGE,),
    target=Kind.LANGUAGE,
    paths=(_VIA_EDITION,),
    weight=Weight.NONE,
    facet=ANY_OF,
    facet_name="language",
)
FORMAT = Field(
    "format",
    _("Format"),
    terms=(v.FORMAT,),
    target=Kind.CONCEPT,
    paths=(_VIA_EDITION,),
    # Nearly every work has "printed book", which must not outweigh what a book is about.
    weight=Weight.DISTANT,
    facet=ANY_OF,
    choices=(v.PRINT, v.LARGE_PRINT, v.AUDIOBOOK, v.E_BOOK, v.EASY_TO_READ, v.BRAILLE),
)
PUBLISHERS = Field(
    "publishers",
    _("Publisher"),
    terms=(v.PUBLISHER,),
    target=Kind.PUBLISHER,
    paths=(_VIA_EDITION,),
    weight=Weight.DETAIL,
    facet=ANY_OF,
    facet_name="publisher",
)
YEARS = Field(
    "years",
    _("Year"),
    terms=(v.YEAR,),
    target=Kind.TIME,
    paths=(_VIA_EDITION, _VIA_COLLECTION),
    single=True,
    links_to_year=True,
    weight=Weight.DETAIL,
)
TRANSLATORS = Field(
    "translators",
    _("Translator"),
    terms=(v.TRANSLATOR,),
    target=Kind.AUTHOR,
    paths=(_VIA_EDITION,),
    weight=Weight.DETAIL,
)
ILLUSTRATORS = Field(
    "illustrators",
    _("Illustrator"),
    terms=(v.ILLUSTRATOR,),
    target=Kind.AUTHOR,
    paths=(_VIA_EDITION,),
    weight=Weight.DETAIL,
)
CONTRIBUTORS = Field(
    "contributors",
    _("Other contributors"),
    terms=(v.CONTRIBUTOR,),
    target=Kind.AUTHOR,
    paths=(_VIA_EDITION,),
    weight=Weight.DETAIL,
    match_label=_("contributor"),
)
SERIES = Field("series", _("Series"), terms=(v.IN_SERIES,), target=Kind.SERIES, paths=(_ITSELF, _VIA_EDITION))
PUBLICATION_HISTORY = Field(
    "history",
    _("Publication history"),
    terms=(v.PUBLICATION_HISTORY,),
    paths=(_VIA_EDITION,),
    input_type=Input.PROSE,
)
COVER_KEYWORDS = Field(
    "cover_keywords",
    _("The cover shows"),
    terms=(v.KEYWORD,),
    target=Kind.CONCEPT,
    paths=(VIA_COVER,),
    weight=Weight.COVER,
    match_label=_("cover"),
    facet=ALL_OF,
    facet_name="cover",
)
COVER_ARTISTS = Field(
    "cover_artists",
    _("Cover by"),
    terms=(v.ILLUSTRATOR,),
    target=Kind.AUTHOR,
    paths=(VIA_COVER,),
    weight=Weight.NONE,
)

# Fields of people
PORTRAIT = Field("portrait", _("Portrait"), terms=(v.PICTURE,), input_type=Input.PICTURE)
REAL_NAME = Field(
    "real_name",
    _("Pen name of"),
    terms=(v.SAME_PERSON,),
    target=Kind.AUTHOR,
    weight=Weight.NONE,
    match_label=_("also writes as"),
)
BORN = Field(
    "born",
    _("Born"),
    terms=(v.BORN,),
    target=Kind.TIME,
    inverse_heading=_("Born this year"),
    single=True,
    links_to_year=True,
    weight=Weight.DETAIL,
)
BIRTHPLACE = Field(
    "birthplace",
    _("Place of birth"),
    terms=(v.BIRTHPLACE,),
    target=Kind.PLACE,
    inverse_heading=_("Born here"),
    single=True,
    facet=ANY_OF,
)
DIED = Field(
    "died",
    _("Died"),
    terms=(v.DIED,),
    target=Kind.TIME,
    inverse_heading=_("Died this year"),
    single=True,
    links_to_year=True,
    weight=Weight.NONE,
)
DEATHPLACE = Field(
    "deathplace",
    _("Place of death"),
    terms=(v.DEATHPLACE,),
    target=Kind.PLACE,
    inverse_heading=_("Died here"),
    single=True,
    weight=Weight.NONE,
)
LIVED_IN = Field(
    "lived_in",
    _("Has lived in"),
    terms=(v.LIVED_IN,),
    target=Kind.PLACE,
    inverse_heading=_("Lived here"),
    facet=ALL_OF,
)
OCCUPATION = Field(
    "occupation",
    _("Occupation"),
    terms=(v.OCCUPATION,),
    target=Kind.CONCEPT,
    facet=ALL_OF,
    json_key="occupations",
)
GENDER = Field(
    "gender",
    _("Gender"),
    terms=(v.GENDER,),
    target=Kind.CONCEPT,
    choices=(v.FEMALE, v.MALE),
    single=True,
    weight=Weight.NONE,
    facet=ANY_OF,
    json_key="genders",
)
MOTHER_TONGUE = Field(
    "mother_tongue",
    _("Mother tongue"),
    terms=(v.MOTHER_TONGUE,),
    target=Kind.LANGUAGE,
    weight=Weight.NONE,
    facet=ANY_OF,
    json_key="mother_tongues",
)
NATIONALITY = Field(
    "nationality",
    _("Nationality"),
    terms=(v.NATIONALITY,),
    target=Kind.CONCEPT,
    facet=ANY_OF,
    json_key="nationalities",
)
EDUCATION = Field(
    "education", _("Education"), terms=(v.EDUCATION,), target=Kind.CONCEPT, weight=Weight.NONE, in_json=False
)
STUDIED_IN = Field(
    "studied_in",
    _("Place of education"),
    terms=(v.PLACE_OF_EDUCATION,),
    target=Kind.PLACE,
    inverse_heading=_("Studied here"),
    weight=Weight.NONE,
    in_json=False,
)
SCHOOLS = Field(
    "schools", _("School or period"), terms=(v.SCHOOL,), target=Kind.SCHOOL, facet=ALL_OF, facet_name="school"
)
POSITIONS = Field(
    "positions",
    _("Positions of trust"),
    terms=(v.POSITION_OF_TRUST,),
    target=Kind.CONCEPT,
    weight=Weight.NONE,
    in_json=False,
)
ACTIVE_YEARS = Field(
    "active_years",
    _("Active years"),
    terms=(v.ACTIVE_YEARS,),
    target=Kind.TIME,
    weight=Weight.NONE,
    in_json=False,
)
HOBBIES = Field(
    "hobbies", _("Hobbies"), terms=(v.HOBBY,), target=Kind.CONCEPT, weight=Weight.NONE, in_json=False
)
REGIONAL_LIBRARY = Field(
    "regional_library",
    _("Regional library"),
    terms=(v.REGIONAL_LIBRARY,),
    target=Kind.CONCEPT,
    weight=Weight.NONE,
    in_json=False,
)
INFLUENCES = Field(
    "influences",
    _("Influenced by"),
    terms=(v.INFLUENCED_BY,),
    target=Kind.AUTHOR,
    weight=Weight.NONE,
    json_key="influenced_by",
)
BIOGRAPHY = Field("biography", _("Life"), terms=(v.BIOGRAPHY,), input_type=Input.PROSE)
OWN_WORDS = Field("own_words", _("In their own words"), terms=(v.OWN_WORDS,), input_type=Input.PROSE)
FURTHER_NOTES = Field("further_notes", _("Further notes"), terms=(v.FURTHER_NOTES,), input_type=Input.PROSE)
PICTURE_KEYWORDS = Field(
    "picture_keywords",
    _("The picture shows"),
    terms=(v.KEYWORD,),
    target=Kind.CONCEPT,
    paths=(VIA_PORTRAIT,),
    weight=Weight.NONE,
)
PICTURE_ARTISTS = Field(
    "picture_artists",
    _("Picture by"),
    terms=(v.ILLUSTRATOR,),
    target=Kind.AUTHOR,
    paths=(VIA_PORTRAIT,),
    weight=Weight.NONE,
)

# Fields of series, characters, subjects, pictures, reviews, places and times
SERIES_TYPE = Field(
    "series_type",
    _("Kind of series"),
    terms=(v.SERIES_TYPE,),
    target=Kind.CONCEPT,
    weight=Weight.NONE,
    choices=(v.STORY_SERIES, v.PUBLISHER_SERIES),
    single=True,
)
PORTRAYS = Field("portrays", _("Portrays"), terms=(v.PORTRAYS,), target=Kind.AUTHOR, weight=Weight.DETAIL)
BROADER = Field(
    "broader", _("Broader"), terms=(v.BROADER, v.SUBCLASS_OF), target=Kind.CONCEPT, weight=Weight.NONE
)
NARROWER = Field("narrower", _("Narrower"), terms=(v.NARROWER,), target=Kind.CONCEPT, weight=Weight.NONE)
FILE = Field("file", _("Picture"), terms=(v.FILE_URL,), input_type=Input.FILE)
REVIEW_TEXT = Field("review_text", _("Text"), terms=(v.REVIEW_TEXT,), input_type=Input.PROSE)
PUBLISHED_IN = Field("published_in", _("Published in"), terms=(v.PUBLISHED_IN,))


def _code_field(name: str, label: StrOrPromise, term: str, pattern: str, example: str) -> Field:
    return Field(
        name, label, terms=(term,), input_type=Input.CODE, single=True, pattern=pattern, example=example
    )


_ISO_DATE = "^-?[0-9]{4}-[0-9]{2}-[0-9]{2}$"
LATITUDE = _code_field(
    "latitude", _("Latitude"), v.LATITUDE, r"^-?(90(\.0+)?|[1-8]?[0-9](\.[0-9]+)?)$", "60.17"
)
LONGITUDE = _code_field(
    "longitude", _("Longitude"), v.LONGITUDE, r"^-?(180(\.0+)?|(1[0-7]|[1-9])?[0-9](\.[0-9]+)?)$", "24.94"
)
EARLIEST_START = _code_field("earliest_start", _("Earliest start"), v.EARLIEST_START, _ISO_DATE, "1960-01-01")
LATEST_START = _code_field("latest_start", _("Latest start"), v.LATEST_START, _ISO_DATE, "1960-12-31")
EARLIEST_END = _code_field("earliest_end", _("Earliest end"), v.EARLIEST_END, _ISO_DATE, "1969-01-01")
LATEST_END = _code_field("latest_end", _("Latest end"), v.LATEST_END, _ISO_DATE, "1969-12-31")
# The limits of a date that is known only roughly.
BOUNDS = (EARLIEST_START, LATEST_START, EARLIEST_END, LATEST_END)

ALL = tuple(value for value in list(globals().values()) if isinstance(value, Field))
# The fields whose values have pages. A field's position here is its role number in the directory.
LINKS = tuple(field for field in ALL if field.target)

# The fields that say what a work is about. Each is also a fact of the work.
SUBJECTS = (GENRES, THEMES, CHARACTERS, CHARACTER_TYPES, SETTINGS, PLACES, ERAS, TIMES, KEYWORDS)

# Facts are the fields that need no code of their own. A page lists them under their labels, in this order.
WORK_FACTS: tuple[Field, ...] = (*SUBJECTS, AUDIENCES, LIBRARY_CLASSES)
AUTHOR_FACTS: tuple[Field, ...] = (
    OCCUPATION,
    NATIONALITY,
    MOTHER_TONGUE,
    GENDER,
    LIVED_IN,
    EDUCATION,
    STUDIED_IN,
    ACTIVE_YEARS,
    SCHOOLS,
    INFLUENCES,
    POSITIONS,
    HOBBIES,
    REGIONAL_LIBRARY,
    KEYWORDS,
)
