"""Read the places in MARC 522 notes and 651 headings, and nest each within its larger places.

A note reads like "Barony of Coshma, County Limerick, Province of Munster, Ireland".
"""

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
PlaceChain = tuple[str, ...]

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
def parse(note: str) -> tuple[PlaceChain, ...]:
    """Return the places that a note names, each with those that it is within. Prose names none."""
    if len(note) > MAX_NOTE_LENGTH:
        return ()
    chains = (chain for text in tidy(note).split(";") for chain in _chains(text))
    return tuple(dict.fromkeys(chains))[:MAX_PLACES]


def _chains(text: str) -> Iterator[PlaceChain]:
    parts = [part for each in _COMMA.split(text) if (part := bare(each.strip()))]
    if not all(map(_is_name, parts)) or len(levels := list(_levels(parts))) > MAX_LEVELS:
        return
    for index, level in enumerate(levels):
        # Of a parish in two baronies it is only known that it is in their county.
        if index == 0 or len(level) > 1:
            above = [names[0] for names in levels[index + 1 :] if len(names) == 1]
            yield from ((name, *above) for name in level)


def _levels(parts: list[str]) -> Iterator[list[str]]:
    """Yield the places at each level. There may be several: "Baronies of Ida, Gowran & Knocktopher"."""
    while parts:
        part = parts.pop(0)
        if not (found := _PLURAL.fullmatch(part)):
            yield [part]
            continue
        listed = [found[3]]
        if not _AND.search(part):
            # The list goes on to the part with "and", unless a place of another type comes first.
            end = next(
                (at for at, each in enumerate(parts) if _AND.search(f" {each}") or split_title(each)[1]), None
            )
            if end is not None and not split_title(parts[end])[1]:
                listed, parts = listed + parts[: end + 1], parts[end + 1 :]
        names = (name.strip() for each in listed for name in _AND.split(f" {each}"))
        title = _SINGULAR[found[1].lower()] + (" of" if found[2] else "")
        yield [f"{title} {name}" for name in names if fold(name)]


def _is_name(part: str) -> bool:
    """Return whether a part of a note looks like the name of a place, and not like prose."""
    words = re.findall(r"[^\W_][\w'’.-]*", part)
    lower_case_words = [
        word for word in words if word.islower() and not _SMALL_WORD.fullmatch(word.rstrip("."))
    ]
    has_capital = any(word[0].isalpha() and not word.islower() for word in words)
    is_prose = (
        lower_case_words
        or ":" in part.partition("(")[0]
        or any(word.isdigit() and len(word) > 2 for word in words)
    )
    return has_capital and not is_prose and len(words) <= MAX_WORDS and not _NO_PLACE.fullmatch(fold(part))


def place_iri(chain: PlaceChain) -> str:
    """Return the IRI of the first place in a chain.

    Namesakes in different parents get different IRIs. A place with no parent gets that of the subject heading
    of the same name.
    """
    return mint("place", *map(fold, chain))


def note_places(fields: Fields) -> list[PlaceChain]:
    """Return the places that a record's 522 notes name."""
    return [chain for note in fields.all("522", "a") for chain in parse(note)]


def heading_places(fields: Fields) -> Iterator[PlaceChain]:
    """Yield the place of each 651 that has no $0. In "$a Helsinki $z Kallio" the larger comes first."""
    for field in fields("651"):
        if not field.uri:
            leading = takewhile(lambda subfield: subfield[0] not in "vxy", field.subfields)
            names = [bare(text.partition("--")[0].strip()) for code, text in leading if code in ("a", "z")]
            if names and all(map(fold, names)) and len(names) <= MAX_LEVELS:
                yield tuple(reversed(names))


def add_place_notes(draft: Draft, fields: Fields) -> None:
    """Add a record's places to the draft, each within its parents, with or without a gazetteer.

    Call this after the subjects have been added.
    """
    for chain in heading_places(fields):
        if len(chain) > 1 and len(set(map(fold, chain))) == len(chain):
            _nest_subdivisions(draft, chain)
    for chain in note_places(fields):
        draft.of_work(v.PLACE, place_iri(chain))
        for level, name in enumerate(chain):
            draft.describe(place_iri(chain[level:]), v.PLACE_CLASS, Text(name))
        draft.shared += _broader_statements(chain)


def _nest_subdivisions(draft: Draft, chain: PlaceChain) -> None:
    """Replace the IRIs that a heading's places got as subjects, which ignore their parents."""
    new_iris = {place_iri(chain[level : level + 1]): place_iri(chain[level:]) for level in range(len(chain))}
    if new_iris.keys() <= {iri for iri, _ in draft.headings}:
        draft.owned = [(s, p, new_iris.get(o, o) if isinstance(o, str) else o) for s, p, o in draft.owned]
        draft.shared = [(new_iris.get(s, s), p, o) for s, p, o in draft.shared] + _broader_statements(chain)
        draft.headings = [Heading(new_iris.get(iri, iri), label) for iri, label in draft.headings]


def _broader_statements(chain: PlaceChain) -> list[Statement]:
    return [
        (place_iri(chain[level:]), v.BROADER, place_iri(chain[level + 1 :]))
        for level in range(len(chain) - 1)
    ]
