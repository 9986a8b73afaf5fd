"""Series, from the statement in the book (490) and the library's heading for it (8XX)."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc import identity
from ingest.marc.draft import Draft, mint
from ingest.marc.fields import Field, Fields
from ingest.marc.people import author_key, read_agent
from ingest.marc.text import bare, fold, title_key, unqualified, words
from ingest.marc.titles import number

_KIND_OF_SERIES = re.compile(
    r"(?<=..)(?:(?:kirja|dekkari|romaani|jannitys)?sarja|trilogia|mysteerit?|dekkarit?|serien|trilogin"
    r"|deckare|krim|(?:mystery)?series|trilogy|myster(?:y|ies)|novels?)$"
)
_INLINE_VOLUME = re.compile(
    r" ?; ?(?=[^;]{0,8}\d[^;]{0,8}$)|[ ,.-]{1,3}(?=(?:no|nr|vol|osa|del)[. ]+\d+\W*$)"
)
_ISSN = re.compile(r"\d{4}-\d{3}[\dX]")


class Series(NamedTuple):
    """A series as one record names it, with the book's number in it."""

    # The title that readers see on the book comes first, and the heading last.
    titles: tuple[str, ...]
    volume: str
    issn: str
    # The author whose own series this is, if a heading says so.
    owner: str = ""
    traced: bool = False
    # Whether that author is a person, and not an organisation or a meeting.
    is_personal: bool = False

    @property
    def keys(self) -> list[str]:
        """The key of each of its titles."""
        return [series_key(title) for title in self.titles]


@lru_cache(maxsize=1 << 12)
def series_key(title: str) -> str:
    """Return a key that is the same for "Emma Sköld -sarja" as for "Emma Sköld"."""
    return _KIND_OF_SERIES.sub("", title_key(unqualified(title)))


def _same_title(statement: Series, heading: Series) -> bool:
    one, other = statement.keys[0], heading.keys[0]
    return one == other or bool(statement.issn and statement.issn == heading.issn)


def _same_volume(statement: Series, heading: Series) -> bool:
    return bool(statement.volume) and statement.volume == heading.volume


def _similar_title(statement: Series, heading: Series) -> bool:
    one, other = statement.keys[0], heading.keys[0]
    return one in other or other in one


# From the surest to the weakest. The indicator for "traced" is often left unset, so it is not required.
_PAIRINGS: tuple[Callable[[Series, Series], bool], ...] = (
    _same_title,
    lambda statement, heading: statement.traced and _same_volume(statement, heading),
    _similar_title,
    lambda statement, _: statement.traced,
    _same_volume,
)


def read_series(fields: Fields) -> list[Series]:
    """Return the book's series. A statement and the heading that stands for it make one."""
    statements = [series for field in fields("490", "440") if (series := _read(field))]
    headings = [series for field in fields("800", "810", "811", "830") if (series := _read(field))]
    paired = []
    for belong_together in _PAIRINGS:
        for heading in list(headings):
            if statement := next((s for s in statements if belong_together(s, heading)), None):
                statements.remove(statement)
                headings.remove(heading)
                volume, issn = heading.volume or statement.volume, heading.issn or statement.issn
                titles = statement.titles + heading.titles
                paired.append(heading._replace(titles=titles, volume=volume, issn=issn))
    return paired + statements + headings


def _read(field: Field) -> Series | None:
    has_owner = field.tag in ("800", "810", "811")
    text = field.get("t" if has_owner else "a").partition(" / ")[0]
    # Before ISBD, the whole statement stood in parentheses.
    text = text[1:].rstrip(".)") if text.startswith("(") and ")" not in text.rstrip(".)") else text
    title, *inline = _INLINE_VOLUME.split(text, 1)
    title = bare(title.partition(" = ")[0])
    if not fold(title):
        return None
    title = ". ".join([title, *map(bare, field.all("n", "p"))])
    volume = bare(next(iter(field.all("v") + inline), ""))
    issn = _ISSN.search(field.get("x"))
    owner = read_agent(field) if has_owner else None
    return Series(
        titles=(title,),
        volume=number(volume),
        issn=issn[0] if issn else "",
        owner=author_key(owner) if owner else "",
        traced=field.tag == "490" and field.first == "1",
        is_personal=field.tag == "800",
    )


def _is_phrase(series: Series) -> bool:
    """Whether the name has several words besides "series"."""
    return series.keys[0] not in words(series.titles[0]) and " " in series.titles[0]


def add_series(
    draft: Draft, series: Series, language: str, author: str, publisher: str, cast: list[str]
) -> None:
    """Describe a series in the draft, and put the edition in it.

    A series is its author's if a heading says so, else its publisher's. `same_things` joins the rest.
    """
    scope = f"author:{series.owner}" if series.owner else f"publisher:{publisher}"
    iri = draft.describe(mint("series", series.keys[-1], scope), v.SERIES, Text(series.titles[0], language))
    if series.keys[-1] != series.keys[0]:
        draft.shared.append((iri, v.OTHER_NAME, Text(series.titles[-1])))

    if series.is_personal:
        draft.shared.append((iri, v.SERIES_TYPE, v.AUTHOR_SERIES))

    links = [scope, *(f"{identity.CHARACTER}:{key}" for key in cast)]
    if author:
        links.append(f"author:{author}")
    if not (series.owner or series.volume) and _is_phrase(series):
        # A brand such as "My little pony" has many authors and publishers, and no numbering.
        links.append("brand")
    if series.issn:
        links.append(f"issn:{series.issn}")
    evidence = " ".join(sorted(set(links)))
    draft.names += (identity.Name(key, identity.SERIES, iri, links=evidence) for key in series.keys)

    if not series.volume:
        draft.of_edition(v.IN_SERIES, iri)
        return
    part = mint("part", draft.edition, iri, series.volume)
    draft.of_edition(v.IN_SERIES, part)
    draft.owned += (
        (part, v.TYPE, v.NUMBERED_PART),
        (part, v.PART_SERIES, iri),
        (part, v.PART_NUMBER, Text(series.volume)),
    )
