"""Publishers, with the many ways to write a company's name folded into one."""

import re
from functools import lru_cache
from typing import NamedTuple

from ingest.marc.fields import Field, Fields
from ingest.marc.roles import only_publishes
from ingest.marc.text import bare, fold, title_key

_LEGAL = (
    r"kustannu\w*(?:yh?tiö|liike)|kustannus[ -]oy|osakeyhtiö|osuuskunta|oyj?|ky|ry|r\.y|ab|aktiebolag(?:et)?"
    r"|a/s|(?-i:AS)|asa|ltd|limited|inc|llc|plc|gmbh|s\.[al]"
)
_TRADE = (
    r"kustannus|kustantamo|(?:bok)?f[öo]rlag(?:et)?|förlagsaktiebolag(?:et)?|verlag|publishers?|publishing"
    r"|pub|group|books|press|company|(?:& ?|and )?co|editorial|ediciones|[ée]ditions"
)
_UNKNOWN = re.compile(
    r"sn|si|eikustantajaa|.*tuntematon|.*notidentified|.*okän[dt]|.*ejidentifiera[dt]|utgivaresaknas"
    r"|tekijät?|författaren|author|omakustanne"
)
# Houses that readers know by their initials, while their title pages spell the name out.
_INITIALS = {"wernersoderstrom": "WSOY", "wernersoderstromin": "WSOY"}


def _ends(terms: str) -> re.Pattern[str]:
    return re.compile(rf"^(?:(?:{terms})\.? )+(?=\w)|(?<=[\w.!)])(?:[, -]+(?:{terms})\.?)+$", re.IGNORECASE)


_LEGAL_ENDS = _ends(_LEGAL)
_TRADE_ENDS = _ends(f"{_LEGAL}|{_TRADE}")


class Publisher(NamedTuple):
    """A publisher's name for showing, and the key that its spellings share."""

    key: str
    name: str


def imprints(fields: Fields) -> list[Field]:
    """Return the statements of publication. Other 264 fields name printers, distributors and copyright."""
    return [field for field in fields("264", "260") if field.tag == "260" or field.second in ("1", " ")]


def read_publishers(fields: Fields) -> list[Publisher]:
    """Return the book's publishers, without distributors and those that are unknown.

    They are those of the imprint, or else the bodies that an added entry calls publishers.
    """
    names = [name for field in imprints(fields) for name in field.all("b")]
    names = names or [field.get("a") for field in fields("110", "710") if only_publishes(field)][:1]
    return [publisher for name in names if (publisher := publisher_named(name[:200]))]


@lru_cache(maxsize=8192)
def publisher_named(text: str) -> Publisher | None:
    """Return the publisher that a name stands for, or None for a distributor or an unknown one."""
    name = bare(text)
    if re.search(r"\b(?:jakaja|jakelu|distr\w*)\b", name, re.IGNORECASE):
        return None
    name = bare(name.replace("[", "").replace("]", ""))
    if not fold(name) or _UNKNOWN.fullmatch(fold(name)):
        return None
    key = title_key(_TRADE_ENDS.sub("", name)).removesuffix("publishers")
    if initials := _INITIALS.get(key):
        return Publisher(fold(initials), initials)
    return Publisher(key or fold(name), _LEGAL_ENDS.sub("", name))
