"""How people's names are inflected and transliterated. Dictionaries lack them, and stemmers confuse them."""

import re
from collections.abc import Iterator
from functools import lru_cache

from graph.text.labels import natural_name
from search.language.words import fold, words

MIN_NAME = 3

# The Finnish cases of the singular, without accents, and the Swedish and English genitive.
_ENDINGS = ("n", "a", "ta", "tta", "na", "ssa", "sta", "lla", "lta", "lle", "ksi", "seen", "s")
_ILLATIVE = re.compile(r"(.*([aeiouy]))h?\2n")
# How a Finnish stem ends, and how the name itself then does: "Oksase-n", "Nieme-n", "King-in".
_STEM_ENDS = (
    ("se", "nen"), ("s", "nen"), ("kse", "s"), ("de", "si"), ("e", "i"), ("ee", "e"), ("aa", "as"),
    ("i", ""),
)  # fmt: skip
# Consonant gradation: the weak grade and the strong one, before a stem's last vowel.
_GRADES = (
    ("k", "kk"), ("p", "pp"), ("t", "tt"), ("d", "t"), ("v", "p"), ("ng", "nk"), ("mm", "mp"),
    ("ll", "lt"), ("nn", "nt"), ("rr", "rt"), ("j", "k"),
)  # fmt: skip
_VOWELS = "aeiouy"

_CYRILLIC = str.maketrans(
    dict(zip("абвгґдеёєжзиіїйклмнопрстуфхцчшщыэ", "abvggdeeezziiiiklmnoprstufhccssie", strict=True))
    | {"ю": "iu", "я": "ia", "ъ": "", "ь": ""}
)
# What the English, Finnish, Swedish, German and French spellings of one Russian name disagree on.
_SOUNDS = tuple(
    (re.compile(spellings), sound)
    for spellings, sound in (
        (r"shch|schtsch|s[ct]s|sjtj", "s"),
        (r"tsch|tch|tsh|tsj|tj|^ch|t[sz]|cz", "c"),
        (r"sch|[sz][hj]|z", "s"),
        (r"[kc]h", "h"),
        (r"x", "ks"),
        (r"w|ff$", "v"),
        (r"ou", "u"),
        (r"[jy]", "i"),
        (r"i+[eo](?=[vnr])|i+e", "e"),
        (r"(.)\1+", r"\1"),
    )
)
_AFTER_NAME = re.compile(r"\(.*|\b(?:jr|sr|[ivx]+)\.?$", re.IGNORECASE)


def surname_words(name: str) -> list[str]:
    """Return the words of the surname in "Le Guin, Ursula", or the last word of "Ursula Le Guin"."""
    if natural_name(name) != name:
        return words(name.partition(",")[0])
    return words(_AFTER_NAME.sub("", name.partition(",")[0]))[-1:]


@lru_cache(maxsize=20_000)
def uninflected(word: str) -> frozenset[str]:
    """Return the names, without accents, that a word could be an inflected form of.

    Most are nobody's name: "kytömäen" gives "kytomae" as well as "kytomaki".
    """
    folded = fold(word)
    stems = {folded.removesuffix(ending) for ending in _ENDINGS[:-1] if folded.endswith(ending)}
    if illative := _ILLATIVE.fullmatch(folded):
        stems.add(illative[1])
    # Only the partitive follows a consonant: "Oksas-ta".
    stems = {stem for stem in stems if stem and (stem[-1] in _VOWELS or folded == stem + "ta")}
    graded = {each for stem in stems for each in _in_either_grade(stem)}
    names = {stem.removesuffix(end) + own for stem in graded for end, own in _STEM_ENDS if stem.endswith(end)}
    names |= {*graded, folded.removesuffix(_ENDINGS[-1])}
    return frozenset(name for name in names if len(name) >= MIN_NAME and name != folded)


def _in_either_grade(stem: str) -> Iterator[str]:
    """Yield a stem as it is, and with its last consonants in the other grade."""
    yield stem
    start, vowel = stem[:-1], stem[-1]
    yield from (start.removesuffix(weak) + strong + vowel for weak, strong in _GRADES if start.endswith(weak))
    if start.endswith((*_VOWELS, "l", "r")):
        yield f"{start}k{vowel}"  # "Mäen" is of "Mäki".
    if start.endswith(vowel):  # Before a long vowel the grades are the other way round: "Kankaan", "Kangas".
        start = start[:-1]
        yield from (
            start.removesuffix(strong) + weak + vowel * 2
            for weak, strong in _GRADES
            if start.endswith(strong)
        )


def sound(name: str) -> str:
    """Return a key that the transliterations of a name share, such as "Tšehov", "Chekhov" and "Чехов"."""
    key = fold(name.translate(_CYRILLIC))
    for spellings, replacement in _SOUNDS:
        key = spellings.sub(replacement, key)
    return key
