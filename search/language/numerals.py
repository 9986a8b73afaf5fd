"""Spells numbers out in the portal's languages, by the rules of the Unicode CLDR."""

import re
from functools import cache, lru_cache

from unicode_rbnf import RbnfEngine

from search.language.words import words

MAX_DIGITS = 7

# The CLDR's rule sets for counting and for years. Finnish titles often have the genitive: "Kolmen päivän".
_CARDINALS = {
    "en": ("spellout-numbering", "spellout-numbering-year"),
    "fi": ("spellout-numbering", "spellout-cardinal-genitive"),
    "sv": ("spellout-numbering", "spellout-numbering-year"),
}
_ORDINALS = {"en": ("spellout-ordinal",)}
_NUMBER = re.compile(rf"(0|[1-9][0-9]{{0,{MAX_DIGITS - 1}}})(st|nd|rd|th)?")
# A title may leave out the "one" of "one hundred", or have "a" in its place.
_LEADING_ONE = re.compile(r"^(?:one |ett ?)(?=hundr|thousand|million)|^et(?=tusen)")
_BEFORE_AND = re.compile(r"(hundred|thousand) (?!.*(?:hundred|thousand))")


@cache
def _engine(language: str) -> RbnfEngine:
    return RbnfEngine.for_language(language)


def warm_up() -> None:
    """Read the rules before the server forks."""
    for language in _CARDINALS:
        _engine(language)


@lru_cache(maxsize=5000)
def spelled_out(number: str) -> tuple[tuple[str, ...], ...]:
    """Return the ways to write "80" or "13th" in words. Anything but such a number has none."""
    found = _NUMBER.fullmatch(number)
    if not found:
        return ()
    texts = []
    for language, rule_sets in (_ORDINALS if found[2] else _CARDINALS).items():
        spelled = _engine(language).format_number(int(found[1]), ruleset_names=list(rule_sets))
        for text in spelled.text_by_ruleset.values():
            for each in (text, _BEFORE_AND.sub(r"\1 and ", text)):
                texts += [each, _LEADING_ONE.sub("", each)]
    return tuple(dict.fromkeys(tuple(words(text)) for text in texts))
