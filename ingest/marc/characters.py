"""Fictional characters, families and groups."""

import re
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc import identity
from ingest.marc.draft import Draft, mint
from ingest.marc.fields import Field, Fields
from ingest.marc.text import bare, fold, unqualified

_FICTIONAL = (
    r"(?:fiktiivi\w+|kuvitteelli\w+|fiktiva?t?|fictitious|fictional|imaginary|legendary|litterär)"
    r" (?:\w*hahmo\w*|henkilö\w*|yhteisö|suku|perhe|eläin|gestalt\w*|figur\w*|person\w*|karaktär\w*"
    r"|sammanslutning|samfund|släkt|familj|characters?|organi[sz]ation|family|group)|personaje de ficción"
)
_MARKER = re.compile(rf"\b(?:{_FICTIONAL})\b[^(),]*", re.IGNORECASE)
# A name field says "fictional" only of its own subject, whatever noun follows.
_SHORT_MARKER = re.compile(r"(?<=[(,]) ?(?:fikti(?:ivi|v)|fictitious|fictional)[^(),]*", re.IGNORECASE)
_LEFTOVERS = re.compile(r" ?\([ ,:;]*\)|[ ,:;]+(?=\))|(?<=\()[ ,:;]+")
# Links beyond this many add little, and their number grows with the square of the cast.
_MAX_COMPANIONS = 12


class Character(NamedTuple):
    """A fictional character, as one heading names it."""

    name: str
    key: str
    is_one_word: bool
    uri: str
    # The folded heading, if it is the Library of Congress's, which gives no two characters the same one.
    unique_heading: str = ""


def read_character(field: Field) -> Character | None:
    """Return the character in a field that is marked as fictional. Older LC records put them in 650."""
    if field.tag in ("650", "653"):
        text = field.get("a").partition("--")[0]
        name, marked = _MARKER.subn("", text) if "(" in text else ("", 0)
        # "Fictitious characters (in art)" is a topic: only a marker in parentheses counts.
        if marked and _MARKER.search(unqualified(text)):
            return None
    else:
        text = " ".join(field.all("a", "b", "c", "g")).partition("--")[0]
        name, marked = _MARKER.subn("", text)
        if not marked:
            name, marked = _SHORT_MARKER.subn("", text)
    if not marked:
        return None
    name = bare(_LEFTOVERS.sub("", name).replace(", (", " ("))
    plain = unqualified(name)
    surname, _, forenames = plain.partition(",")
    if not fold(plain):
        return None
    is_one_word = len(plain.replace(",", " ").split()) == 1
    # "(koira)" tells two Mustis apart, but a full name needs no such help.
    key = fold(name) if is_one_word else fold(forenames + surname)
    return Character(
        name, key, is_one_word, field.uri, fold(text) if field.second == "0" and field.tag != "653" else ""
    )


def read_characters(fields: Fields) -> dict[Field, Character]:
    """Return the record's characters, by the fields that name them."""
    return {field: found for field in fields("600", "610", "650", "653") if (found := read_character(field))}


def add_characters(draft: Draft, cast: list[Character], author: str, series: list[str]) -> None:
    """Describe the characters in the draft, and link the work to them.

    One author's "Erika" is not another's, until `same_things` finds a link between their books.
    """
    scope = author or draft.edition
    for character in cast:
        if character.is_one_word:
            iri = mint("character", character.key, scope)
            companions = [other.key for other in cast[:_MAX_COMPANIONS] if other.key != character.key]
            links = [
                f"author:{scope}",
                *(f"{identity.SERIES}:{key}" for key in series),
                *(f"{identity.CHARACTER}:{key}" for key in companions),
            ]
            if character.unique_heading:
                links.append(f"heading:{character.unique_heading}")
        else:
            iri, links = mint("character", character.key), ["full-name"]
        iri = draft.describe(character.uri or iri, v.CHARACTER_CLASS, Text(character.name))
        draft.of_work(v.CHARACTER, iri)
        evidence = " ".join(sorted(set(links)))
        draft.names.append(identity.Name(character.key, identity.CHARACTER, iri, links=evidence))
