"""Tells a corrected heading from another heading."""

import re

from rapidfuzz.fuzz import ratio

from ingest.marc.identity import forenames_agree
from ingest.marc.text import fold, title_key, unqualified, words

# From 0 to 100: how alike two spellings of a surname, of forenames and of any other heading must be.
MIN_SURNAME_LIKENESS = 75
MIN_FORENAME_LIKENESS = 80
MIN_LIKENESS = 88

_NUMERALS = re.compile(r"\d+|\b[IVX]+\b(?!\.)")


def is_same_heading(one: str, other: str) -> bool:
    """Return whether two headings in one place of a record may be the same, before and after a correction.

    A heading may gain or lose a qualifier, a forename or an initial, be inverted, or have a slip put right.
    This is too lax to compare headings that have nothing else in common.
    """
    if (one == unqualified(one)) != (other == unqualified(other)):
        one, other = unqualified(one), unqualified(other)
    if not fold(one) or _NUMERALS.findall(one) != _NUMERALS.findall(other):
        return False
    if sorted(words(one)) == sorted(words(other)):
        return True
    if "," in one or "," in other:
        return _is_same_person(one, other)
    return ratio(fold(one), fold(other)) >= MIN_LIKENESS


def _is_same_person(one: str, other: str) -> bool:
    surname, _, forenames = one.partition(",")
    other_surname, _, other_forenames = other.partition(",")
    is_doubled = not set(words(surname)).isdisjoint(words(other_surname))
    # A title's key has no dots, which brings "Grön" near to "Groen".
    if not is_doubled and ratio(title_key(surname), title_key(other_surname)) < MIN_SURNAME_LIKENESS:
        return False
    one_by_one = zip(words(forenames), words(other_forenames), strict=False)
    return ratio(fold(forenames), fold(other_forenames)) >= MIN_FORENAME_LIKENESS or all(
        forenames_agree([name], [other_name]) or ratio(name, other_name) >= MIN_FORENAME_LIKENESS
        for name, other_name in one_by_one
    )
