"""Place notes in MARC 522, such as "Barony of Coshma, County Limerick, Province of Munster, Ireland"."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile

from graph import vocabulary as v
from graph.rdf.terms import Statement, Text
from ingest.linking.names import TYPE_WORDS, split_title
from ingest.marc.draft import Draft, Heading, mint
from ingest.marc.fields import Fields
from ingest.marc.text import bare, fold, tidy

MAX_NOTE_LENGTH = 1000
MAX_LEVELS = 8
MAX_PLACES = 20
MAX_WORDS = 8

# The names of a place and of those that it is within, the smallest first.
Chain = tuple[str, ...]

_SINGULAR = {
    "baronies": "Barony",
    "parishes": "Parish",
    "counties": "County",
    "townlands": "Townland",
    "provinces": "Province",
}
_PLURAL = re.compile(rf"({'|'.join(_SINGULAR)}) (of )?(.+)", re.IGNORECASE | re.ASCII)
_AND = re.compile(r" (?:&|and) ")
_COMMA = re.compile(r",(?![^()]*\))")
# The field is free text too. A name has no other words in lower case than these.
_SMALL_WORD = re.compile(
    "of|and|the|on|upon|in|under|within|without|upper|lower|north|south|east|west|half|civil"
    f"|an|na|de|del|du|la|le|les|di|am|im|på|{'|'.join(TYPE_WORDS)}"
)
_NO_PLACE = re.compile(
    "(?:inter)?nation[ae]ll?|nationwide|statewide|world(?:wide)?|global|regional|local|various|unknown"
    "|valtakunnallinen|kansainvälinen|"
)


@lru_cache(maxsize=1 << 12)
def parse(note: str) -> tuple[Chain, ...]:
    """The places that a note names. Prose names none."""
    if len(note) > MAX_NOTE_LENGTH:
        return ()
    chains = (chain for text in tidy(note).split(";") for chain in _chains(text))
    return tuple(dict.fromkeys(chains))[:MAX_PLACES]


def _chains(text: str) -> Iterator[Chain]:
    parts = [part for each in _COMMA.split(text) if (part := bare(each.strip()))]
    if not all(map(_is_name, parts)) or len(levels := list(_levels(parts))) > MAX_LEVELS:
        return
    for at, level in enumerate(levels):
        # Of a parish in two baronies it is only known that it is in their county.
        if at == 0 or len(level) > 1:
            above = [names[0] for names in levels[at + 1 :] if len(names) == 1]
            yield from ((name, *above) for name in level)


def _levels(parts: list[str]) -> Iterator[list[str]]:
    """One level may have several places: "Baronies of Ida, Gowran & Knocktopher"."""
    while parts:
        part = parts.pop(0)
        if not (found := _PLURAL.fullmatch(part)):
            yield [part]
            continue
        listed = [found[3]]
        if not _AND.search(part):
            end = next(
                (at for at, each in enumerate(parts) if _AND.search(f" {each}") or split_title(each)[1]), None
            )
            if end is not None and not split_title(parts[end])[1]:
                listed, parts = listed + parts[: end + 1], parts[end + 1 :]
        names = (name.strip() for each in listed for name in _AND.split(f" {each}"))
        title = _SINGULAR[found[1].lower()] + (" of" if found[2] else "")
        yield [f"{title} {name}" for name in names if fold(name)]


def _is_name(part: str) -> bool:
    words = re.findall(r"[^\W_][\w'’.-]*", part)
    small = [word for word in words if word.islower() and not _SMALL_WORD.fullmatch(word.rstrip("."))]
    has_capital = any(word[0].isalpha() and not word.islower() for word in words)
    is_prose = (
        small or ":" in part.partition("(")[0] or any(word.isdigit() and len(word) > 2 for word in words)
    )
    return has_capital and not is_prose and len(words) <= MAX_WORDS and not _NO_PLACE.fullmatch(fold(part))


def place_iri(chain: Chain) -> str:
    """Namesakes in different parents differ. A place with no parent is the heading of that name."""
    return mint("place", *map(fold, chain))


def note_places(fields: Fields) -> list[Chain]:
    return [chain for note in fields.all("522", "a") for chain in parse(note)]


def heading_places(fields: Fields) -> Iterator[Chain]:
    """Of each 651 without $0. In "$a Helsinki $z Kallio" the larger place comes first."""
    for field in fields("651"):
        if not field.uri:
            leading = takewhile(lambda subfield: subfield[0] not in "vxy", field.subfields)
            names = [bare(text.partition("--")[0].strip()) for code, text in leading if code in ("a", "z")]
            if names and all(map(fold, names)) and len(names) <= MAX_LEVELS:
                yield tuple(reversed(names))


def add_place_notes(draft: Draft, fields: Fields) -> None:
    """Each place within its parents, whether or not any gazetteer is loaded. Call after the subjects."""
    for chain in heading_places(fields):
        if len(chain) > 1 and len(set(map(fold, chain))) == len(chain):
            _nest(draft, chain)
    for chain in note_places(fields):
        draft.of_work(v.PLACE, place_iri(chain))
        for at, name in enumerate(chain):
            draft.describe(place_iri(chain[at:]), v.PLACE_CLASS, Text(name))
        draft.shared += _hierarchy(chain)


def _nest(draft: Draft, chain: Chain) -> None:
    """As subjects, the subdivisions got their IRIs without regard to what they are in."""
    new = {place_iri(chain[at : at + 1]): place_iri(chain[at:]) for at in range(len(chain))}
    if new.keys() <= {iri for iri, _ in draft.headings}:
        draft.owned = [(s, p, new.get(o, o) if isinstance(o, str) else o) for s, p, o in draft.owned]
        draft.shared = [(new.get(s, s), p, o) for s, p, o in draft.shared] + _hierarchy(chain)
        draft.headings = [Heading(new.get(iri, iri), label) for iri, label in draft.headings]


def _hierarchy(chain: Chain) -> list[Statement]:
    return [(place_iri(chain[at:]), v.BROADER, place_iri(chain[at + 1 :])) for at in range(len(chain) - 1)]
