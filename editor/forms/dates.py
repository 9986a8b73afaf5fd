"""Dates as librarians type them, and the days that they may stand for."""

import calendar
import re

from django.utils.translation import gettext as _

from graph.text import values

# Earliest start, latest start, earliest end, latest end. Any may be empty.
Bounds = tuple[str, ...]
Day = tuple[int, int, int]

# How far "about 1850" reaches either way, in years.
ABOUT = 5

_ISO = re.compile(r"(-?\d{1,4})(?:-(\d\d?)(?:-(\d\d?))?)?", re.ASCII)
_NORDIC = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{3,4})", re.ASCII)
_ROUND = re.compile(r"(\d{2,3}0)(?:-luku|-talet|-tal|'?s)", re.ASCII)
_RANGE = re.compile(r"(\d{3,4}) ?[-–] ?(\d{3,4})", re.ASCII)
_ROUGH = re.compile(r"(?:(?:n|noin|c|ca|circa|cirka|omkring|about)\.? ?|~)(\d{3,4})|(\d{3,4}) ?\?", re.ASCII)


def _span(text: str) -> tuple[Day, Day] | None:
    """The first and last day of a year, a month or a day. Raises ValueError if there is no such day."""
    if found := _NORDIC.fullmatch(text):
        text = "-".join(reversed(found.groups()))
    if not (found := _ISO.fullmatch(text)):
        return None
    year, month, day = (int(part) if part else None for part in found.groups())
    assert year is not None
    if month is None:
        return (year, 1, 1), (year, 12, 31)
    # The calendar repeats every 400 years.
    if (
        1 <= month <= 12
        and (day is None or day >= 1)
        and (last := calendar.monthrange(2000 + year % 400, month)[1]) >= (day or 1)
    ):
        return (year, month, day or 1), (year, month, day or last)
    raise ValueError(_("There is no such day as %(date)s.") % {"date": text})


def _written(day: Day) -> str:
    return f"{'-' * (day[0] < 0)}{abs(day[0]):04}-{day[1]:02}-{day[2]:02}"


def _implied(label: str) -> tuple[Day, Day] | None:
    label = label.casefold()
    if found := _RANGE.fullmatch(label):
        first, last = int(found[1]), int(found[2])
    elif found := _ROUND.fullmatch(label):
        first = int(found[1])
        last = first + (9 if first % 100 or first >= 2000 else 99)
    elif found := _ROUGH.fullmatch(label):
        year = int(found[1] or found[2])
        first, last = year - ABOUT, year + ABOUT
    elif (era := values.year(label)) and era < 0 and len(re.findall(r"\d+", label)) == 1:
        first = last = era
    else:
        return _span(label)
    return (first, 1, 1), (last, 12, 31)


def bounds(label: str, given: Bounds = ()) -> Bounds:
    """The four bounds as days: those given, and the outer ones from the label if they are not."""
    days: list[Day | None] = []
    for text, end in zip(given or ("",) * 4, (0, 1, 0, 1), strict=True):
        span = _span(text) if text else None
        if text and not span:
            raise ValueError(_("Write a bound as 1960, 1960-05 or 1960-05-31."))
        days.append(span[end] if span else None)
    if implied := _implied(label):
        days[0], days[3] = days[0] or implied[0], days[3] or implied[1]
    for before, after in ((0, 1), (0, 2), (0, 3), (1, 3), (2, 3)):
        if (one := days[before]) and (other := days[after]) and one > other:
            raise ValueError(_("The date ends before it starts."))
    return tuple(_written(day) if day else "" for day in days)
