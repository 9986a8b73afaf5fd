"""Choosing a name for a reader, and putting names in Nordic order."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache
from urllib.parse import unquote

from django.utils import translation
from django.utils.translation import gettext_noop as _

from graph import vocabulary as v
from graph.rdf.terms import Term, Text
from graph.text.languages import language_name, language_tag

FORMS = {
    v.WORK: _("work"),
    v.NOVEL: _("novel"),
    v.STORY_COLLECTION: _("story collection"),
    v.SHORT_STORY: _("short story"),
    v.POETRY_COLLECTION: _("poetry collection"),
    v.POEM: _("poem"),
    v.PLAY: _("play"),
    v.PLAYS: _("collection of plays"),
    v.RADIO_PLAY: _("radio play"),
    v.ESSAYS: _("essays"),
    v.CAUSERIES: _("causeries"),
    v.FAIRY_TALES: _("fairy tales"),
    v.FOLK_POETRY: _("folk poetry"),
    v.PICTURE_BOOK: _("picture book"),
    v.COMICS: _("comics"),
    v.ANTHOLOGY: _("anthology"),
    v.APHORISMS: _("aphorisms"),
    v.NON_FICTION: _("non-fiction"),
    v.FAIRY_TALE: _("fairy tale"),
    v.CAUSERIE: _("causerie"),
    v.COMIC: _("comic"),
    v.SINGLE_RADIO_PLAY: _("single radio play"),
    v.FOLK_POEM: _("folk poem"),
    v.JOKES: _("jokes"),
}
AUDIENCES = {v.CHILDREN: _("children"), v.YOUNG_ADULTS: _("young adults"), v.ADULTS: _("adults")}
FORMATS = {
    v.PRINT: _("printed book"),
    v.LARGE_PRINT: _("large print"),
    v.AUDIOBOOK: _("audiobook"),
    v.E_BOOK: _("e-book"),
    v.EASY_TO_READ: _("easy to read"),
    v.BRAILLE: _("braille"),
}
MEDIA = {
    v.FILM_MEDIUM: _("film"),
    v.GAME_MEDIUM: _("game"),
    v.MUSIC_MEDIUM: _("music"),
    v.OTHER_MEDIUM: _("other material"),
}
_SERIES_TYPES = {
    v.STORY_SERIES: _("a story’s series"),
    v.PUBLISHER_SERIES: _("a publisher’s series"),
    v.AUTHOR_SERIES: _("catalogued under its author"),
}
DERIVATIONS = {
    v.OMNIBUS: _("omnibus"),
    v.VOLUME: _("single volume"),
    v.RETELLING: _("retelling"),
    v.STUDY: _("study of a work"),
    v.WORK_ITSELF: _("work in its own right"),
}
_GENDERS = {v.MALE: _("male"), v.FEMALE: _("female")}
_BUILT_IN = {**FORMS, **AUDIENCES, **FORMATS, **MEDIA, **DERIVATIONS, **_SERIES_TYPES, **_GENDERS}
_UNNAMED = _("Unnamed")

# The reader's language first. An untagged text is usually a name, which suits any reader.
_FALLBACK = {"fi": ("fi", "", "sv", "en"), "sv": ("sv", "", "fi", "en"), "en": ("en", "", "fi", "sv")}


def _preference(text: Text, language: str) -> int:
    """Rank a text by how well its language suits the reader. Lower is better."""
    order = _FALLBACK[language]
    tag = text.language.partition("-")[0]
    return order.index(tag) if tag in order else len(order)


def in_best_language(texts: Iterable[Text], language: str) -> list[Text]:
    """Return only the texts in the one language that suits the reader best, sorted."""
    ranked = sorted({(_preference(text, language), text) for text in texts if text.text.strip()})
    return [text for rank, text in ranked if rank == ranked[0][0]]


def choose_label(iri: str, names: Sequence[Text], labels: Sequence[Text], language: str) -> Text:
    """Choose the best of a thing's preferred `names` and other `labels` for a reader of the language.

    The result is never empty: a thing with no label gets a built-in one, or one made from its IRI.
    """
    if len(names) == 1 and not labels and names[0].text.strip():  # By far the commonest case.
        return names[0] if names[0].language == language else built_in_label(iri, language) or names[0]
    best, best_rank = None, None
    for source, texts in enumerate((names, labels)):
        for text in texts:
            rank = (_preference(text, language), source, text.text.isupper(), text.text)
            if (best_rank is None or rank < best_rank) and text.text.strip():
                best, best_rank = text, rank
    if best and len(names) > 2 and best in names:
        # Of two names in one language, one that another language has too is the better known.
        in_other_languages = {name.text for name in names if name.language != best.language}
        shared = [
            name for name in names if name.language == best.language and name.text in in_other_languages
        ]
        best = min(shared, key=lambda name: (name.text.isupper(), name), default=best)
    if best and not best.language:
        # An untagged name that another has with a tag, as an original title does, is in that language.
        best = min((name for name in names if name.text == best.text and name.language), default=best)
    if best and best.language == language:
        return best
    return built_in_label(iri, language) or best or _label_from_iri(iri, language)


def original_title(names: Sequence[Text], language: str, original_languages: Iterable[Term]) -> Text | None:
    """Return a work's title in its original language, unless it has one in the reader's.

    That title serves a reader better than one in a third language.
    """
    if any(_preference(name, language) == 0 for name in names):
        return None
    tags = {language_tag(str(value)) for value in original_languages} - {""}
    return min(
        (name for name in names if name.language.partition("-")[0] in tags and name.text.strip()),
        default=None,
    )


def built_in_label(iri: str, language: str) -> Text | None:
    """Return the portal's own label for a literary form, a gender, a language or a year, or else None."""
    if iri in _BUILT_IN:
        return Text(_translated(_BUILT_IN[iri], language), language)
    if iri.startswith(v.YEARS):
        return Text(iri.removeprefix(v.YEARS))
    if iri.startswith((v.LEXVO, v.LEXVO_FAMILIES)) and (tag := language_tag(iri)):
        return Text(language_name(tag, language), language)
    return None


@cache
def _translated(message: str, language: str) -> str:
    with translation.override(language):
        return translation.gettext(message)


def _label_from_iri(iri: str, language: str) -> Text:
    tail = unquote(re.split(r"[/#:]", iri.rstrip("/#"))[-1]).replace("_", " ").strip()
    return Text(_translated(_UNNAMED, language) if iri.startswith(v.OWN) or not tail else tail)


_INVERTED = re.compile(r"([^,(]+), (?!\d|(?:Jr|Sr|Inc|Ltd)\b)([^,(]+?)(, .*| \(.*)?")


def natural_name(label: str) -> str:
    """Turn "Waltari, Mika" into "Mika Waltari"."""
    found = _INVERTED.fullmatch(label)
    if not found:
        return label
    surname, forenames, rest = found[1], found[2], found[3] or ""
    # A peer's heading repeats the surname: "Tennyson, Alfred Tennyson".
    name = forenames if forenames.endswith(f" {surname}") else f"{forenames} {surname}"
    return f"Mrs. {name}" if rest == ", Mrs." else name + rest


# The three characters after "z" stand for å, ä and ö, so that plain comparison gives Nordic order.
ALPHABET = {
    **{letter: letter.upper() for letter in "abcdefghijklmnopqrstuvwxyz"},
    "{": "Å",
    "|": "Ä",
    "}": "Ö",
}
_NORDIC = str.maketrans(
    {"å": "{", "ä": "|", "æ": "|", "ö": "}", "ø": "}", "ő": "}", "ü": "y", "ű": "y"}
    | {"ð": "d", "đ": "d", "þ": "th", "ł": "l", "œ": "oe", "ı": "i"}
)
_ARTICLE = re.compile(r"^(?:the|an?) (?=\w)")
_PUNCTUATION = re.compile(r"[\W_]+")
_DIGITS = re.compile(r"[0-9]+")


def sort_key(label: Text) -> str:
    """Return a string by which labels sort in Nordic order.

    Å, Ä and Ö come last, 2 comes before 10, and a leading English article is ignored.
    """
    key = _PUNCTUATION.sub(" ", unicodedata.normalize("NFC", label.text.casefold())).strip()
    if label.language.startswith("en"):
        key = _ARTICLE.sub("", key)
    if not key.isascii():
        key = key.translate(_NORDIC)
    if not key.isascii():
        decomposed = unicodedata.normalize("NFKD", key)
        key = "".join(char for char in decomposed if not unicodedata.combining(char))
    return _DIGITS.sub(lambda number: number[0].zfill(6), key)
