"""The time of a story: an era, or exact years."""

import re

from graph.rdf.terms import Text

_ROUND_YEARS = re.compile(r"([1-9]\d{1,2}0)(?:[- ]?(?:luku|talet|tal|tallet)|'?s)", re.IGNORECASE)
_CENTURY = re.compile(r"([2-9]|[12]\d)(?:(?:st|nd|rd|th) century|e siècle|\. jahrhundert)", re.IGNORECASE)
_YEARS = re.compile(r"([1-9]\d{2,3})(?: ?[-–—] ?([1-9]\d{2,3}|\d\d)?)?")


def era_labels(text: str) -> tuple[Text, ...]:
    """Return the fi, sv and en names of a decade or a century, or nothing for other text."""
    if found := _ROUND_YEARS.fullmatch(text):
        start = int(found[1])
    elif found := _CENTURY.fullmatch(text):
        start = (int(found[1]) - 1) * 100
    else:
        return ()
    # In Finnish and Swedish a round hundred is the century, not its first decade.
    english = f"{start}s" if start % 100 else f"{_ordinal(start // 100 + 1)} century"
    return Text(f"{start}-luku", "fi"), Text(f"{start}-talet", "sv"), Text(english, "en")


def exact_years(text: str) -> str:
    """Return a year or a range in the form "1939" or "1939-1945", or "" for other text."""
    found = _YEARS.fullmatch(text)
    if not found:
        return ""
    start, end = found[1], found[2]
    if not end:
        return start if text == start else f"{start}-"
    end = start[:-2] + end if len(end) == 2 else end
    return start if end == start else f"{start}-{end}"


def _ordinal(number: int) -> str:
    suffix = "th" if 10 < number < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
