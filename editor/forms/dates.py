"""Parses dates as librarians type them, such as "1970s" or "c. 1850", into the days that they cover."""

import calendar
import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from graph.text import values

# The earliest start, latest start, earliest end and latest end of a date. Any may be empty.
Bounds = tuple[str, ...]
EMPTY_BOUNDS: Bounds = ("", "", "", "")

# How far "about 1850" reaches either way, in years.
CIRCA_YEARS = 5

_ISO_DATE = re.compile(r"(-?\d{1,4})(?:-(\d\d?)(?:-(\d\d?))?)?", re.ASCII)
_DOTTED_DATE = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{3,4})", re.ASCII)
_DECADE_OR_CENTURY = re.compile(r"(\d{2,3}0)(?:-luku|-talet|-tal|'?s)", re.ASCII)
_YEAR_RANGE = re.compile(r"(\d{3,4}) ?[-–] ?(\d{3,4})", re.ASCII)
_CIRCA = re.compile(r"(?:(?:n|noin|c|ca|circa|cirka|omkring|about)\.? ?|~)(\d{3,4})|(\d{3,4}) ?\?", re.ASCII)


class _Day(NamedTuple):
    """A calendar day. Unlike `datetime.date`, it can be before the year 1."""

    year: int
    month: int
    day: int

    def isoformat(self) -> str:
        sign = "-" if self.year < 0 else ""
        return f"{sign}{abs(self.year):04}-{self.month:02}-{self.day:02}"


class _Period(NamedTuple):
    first: _Day
    last: _Day


def _whole_years(first: int, last: int) -> _Period:
    return _Period(_Day(first, 1, 1), _Day(last, 12, 31))


def _parse_exact(text: str) -> _Period | None:
    """Return the days of a year, a month or a day. Raises ValueError if there is no such day."""
    if match := _DOTTED_DATE.fullmatch(text):
        text = "-".join(reversed(match.groups()))
    match = _ISO_DATE.fullmatch(text)
    if not match:
        return None
    year = int(match[1])
    if not match[2]:
        return _whole_years(year, year)
    month = int(match[2])
    if 1 <= month <= 12:
        # The calendar repeats every 400 years.
        days_in_month = calendar.monthrange(2000 + year % 400, month)[1]
        if not match[3]:
            return _Period(_Day(year, month, 1), _Day(year, month, days_in_month))
        day = int(match[3])
        if 1 <= day <= days_in_month:
            return _Period(_Day(year, month, day), _Day(year, month, day))
    raise ValueError(_("There is no such day as %(date)s.") % {"date": text})


def _parse_label(label: str) -> _Period | None:
    label = label.casefold()
    if match := _YEAR_RANGE.fullmatch(label):
        return _whole_years(int(match[1]), int(match[2]))
    if match := _DECADE_OR_CENTURY.fullmatch(label):
        first = int(match[1])
        is_century = first % 100 == 0 and first < 2000
        return _whole_years(first, first + (99 if is_century else 9))
    if match := _CIRCA.fullmatch(label):
        year = int(match[1] or match[2])
        return _whole_years(year - CIRCA_YEARS, year + CIRCA_YEARS)
    signed_year = values.year(label)
    if signed_year and signed_year < 0 and len(re.findall(r"\d+", label)) == 1:
        return _whole_years(signed_year, signed_year)
    return _parse_exact(label)


def _parse_bound(text: str, *, is_latest: bool) -> _Day | None:
    if not text:
        return None
    period = _parse_exact(text)
    if not period:
        raise ValueError(_("Write a bound as 1960, 1960-05 or 1960-05-31."))
    return period.last if is_latest else period.first


def bounds(label: str, given: Bounds = ()) -> Bounds:
    """Return a date's four bounds as ISO days, from those given. Missing outer ones come from the label.

    Raises ValueError, with a message for the librarian, if a day does not exist or the order is wrong.
    """
    earliest_start, latest_start, earliest_end, latest_end = (
        _parse_bound(text, is_latest=is_latest)
        for text, is_latest in zip(given or EMPTY_BOUNDS, (False, True, False, True), strict=True)
    )
    if period := _parse_label(label):
        earliest_start = earliest_start or period.first
        latest_end = latest_end or period.last
    for earlier, later in (
        (earliest_start, latest_start),
        (earliest_start, earliest_end),
        (earliest_start, latest_end),
        (latest_start, latest_end),
        (earliest_end, latest_end),
    ):
        if earlier and later and earlier > later:
            raise ValueError(_("The date ends before it starts."))
    days = (earliest_start, latest_start, earliest_end, latest_end)
    return tuple(day.isoformat() if day else "" for day in days)
