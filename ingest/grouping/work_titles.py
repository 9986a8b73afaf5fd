"""Chooses a work's title in each language, among those that its records give."""

import re
from collections import defaultdict
from collections.abc import Container, Sequence
from typing import NamedTuple

from graph.rdf.terms import Text
from graph.text.labels import in_best_language
from graph.text.languages import PORTAL_LANGUAGES
from ingest.grouping.mentions import by
from ingest.marc.text import title_key
from ingest.marc.titles import Title
from ingest.marc.word_lists import any_of

# An edition counts half as much as one that came out this many years later.
HALF_LIFE = 15
# What an original title counts for, when a translation names it, and when a retitled edition does.
CITED_BY_TRANSLATION, SUPERSEDED = 0.25, 0.01
# A volume's own name is a better title than "Cycle. 2, Name", and counts this many times.
VOLUME_NAME = 4
MAX_ABBREVIATION_LENGTH = 4

_SLUR = re.compile(rf"\b{any_of('slurs')}", re.IGNORECASE)
_LATIN_LETTER = re.compile(r"[A-Za-z]")
_NORWEGIAN = ("no", "nb", "nn")


class TitleUse(NamedTuple):
    """A title as one record gives it: as the edition's own, or as the original's."""

    title: Text
    is_own: bool
    year: int | None
    is_translation: bool


def choose_titles(
    uses: Sequence[TitleUse], original_language: str, volume_names: Container[str]
) -> set[Text]:
    """Return the title that is in use today in each language. `volume_names` has the keys of named volumes.

    Where readers have no title in their own language and would get a third one's, the original's title is
    repeated with no language, which suits any reader.
    """
    if len(uses) == 1:
        return {uses[0].title}
    uses = _with_languages(uses, original_language)
    by_language = by(uses, lambda use: use.title.language)
    chosen = {language: _current(same, volume_names) for language, same in by_language.items()}
    kindred = _NORWEGIAN if original_language in _NORWEGIAN else ()
    original = next((chosen[tag] for tag in (original_language, *kindred, "") if tag in chosen), None)
    titles = set(chosen.values())
    if original and _is_slur(original) and any(use.is_own and use.title == original for use in uses):
        return titles  # The book is known by no other name.
    titles = {title for title in titles if not _is_slur(title)} or titles
    if original in titles and _needs_repeating(original, titles):
        titles = {title for title in titles if title.language} | {Text(original.text)}
    return titles


def language_of_original(uses: Sequence[TitleUse]) -> str:
    """Return the one language whose untranslated editions have a title that translations name, or ""."""
    cited = {_key(use.title) for use in uses if use.is_translation and not use.is_own}
    bearers = (use for use in uses if cited and use.is_own and not use.is_translation)
    languages = {use.title.language for use in bearers if _key(use.title) in cited} - {""}
    return languages.pop() if len(languages) == 1 else ""


def _key(title: Text) -> str:
    return Title(title.text).key


def _is_slur(title: Text) -> bool:
    return bool(_SLUR.search(title.text))


def _is_in_capitals(title: Text) -> bool:
    # A short one may be an abbreviation.
    return title.text.isupper() and len(title.text) > MAX_ABBREVIATION_LENGTH


def _with_languages(uses: Sequence[TitleUse], original_language: str) -> list[TitleUse]:
    """Give a title of no stated language that of the editions which bear it, or else the original's."""
    bearers: dict[str, set[str]] = defaultdict(set)
    for use in uses:
        if use.is_own and use.title.language:
            bearers[_key(use.title)].add(use.title.language)
    found = []
    for use in uses:
        if not use.title.language:
            languages = bearers[_key(use.title)]
            is_original = original_language in languages or not languages
            use = use._replace(
                title=Text(use.title.text, original_language if is_original else min(languages))
            )
        found.append(use)
    return found


def _current(uses: Sequence[TitleUse], volume_names: Container[str]) -> Text:
    """Return the title that weighs most among those of one language, in its commonest spelling."""
    earliest = min((use.year for use in uses if use.year), default=0)
    spellings: dict[Text, float] = defaultdict(float)
    titles: dict[str, float] = defaultdict(float)
    for use in uses:
        share = 1 if use.is_own else CITED_BY_TRANSLATION if use.is_translation else SUPERSEDED
        weight = share * 2 ** (((use.year or earliest) - earliest) / HALF_LIFE)
        spellings[use.title] += weight
        titles[_key(use.title)] += weight

    def rank(title: Text) -> tuple[bool, bool, float, float, int, Text]:
        weight = titles[_key(title)] * (VOLUME_NAME if title_key(title.text) in volume_names else 1)
        return _is_slur(title), _is_in_capitals(title), -weight, -spellings[title], len(title.text), title

    return min(spellings, key=rank)


def _needs_repeating(original: Text, titles: set[Text]) -> bool:
    """Whether some readers would be shown neither a title in their language nor the original's."""
    lacking = set(PORTAL_LANGUAGES) - {title.language for title in titles}
    shown = {title.text for language in lacking for title in in_best_language(titles, language)}
    # A title in another script would tell most of them nothing.
    return bool(shown - {original.text}) and bool(_LATIN_LETTER.search(original.text))
