"""Knows a removed value again when a source gives it in another form.

A heading that gains an ID or an initial gets another IRI, and a text may gain a full stop. So a removal
remembers what the value was called, and covers all that is like it. It also remembers the values that the
librarian left in the field, and covers nothing that is like those: one of two duplicates can be removed.
"""

import json
from collections.abc import Collection, Iterable
from typing import NamedTuple

from editor.overrides.database import ANY, Key, Rule
from editor.overrides.things import Things, iri_in
from graph.rdf.terms import as_stored
from ingest.marc.respellings import is_same_heading
from ingest.marc.text import fold


class Seen(NamedTuple):
    """A value as it was when a librarian saw it: written as in N-Triples, and with its names if a link."""

    value: str
    headings: list[str]


def slot(language: str) -> str:
    """Return the value of a rule that bars every text in one language."""
    return f"{ANY}@{language}"


def is_slot(value: str) -> bool:
    """Return whether a rule's value stands for a whole field, or for one language of it."""
    return value.startswith(ANY)


def remember(things: Things, keys: Collection[Key]) -> dict[Key, str]:
    """Return for each statement that is being removed what its rule must remember, as JSON."""
    things.load(key.subject for key in keys)
    shown = {
        key: {quad.value for quad in things[key.subject].stored if quad.predicate == key.predicate}
        for key in keys
    }
    things.load_values({key.value for key in keys}.union(*shown.values()))
    removed = {(things[key.subject], key.predicate, key.value) for key in keys}
    memories = {}
    for key in keys:
        left = [
            value
            for value in sorted(shown[key])
            if (things[key.subject], key.predicate, value) not in removed
        ]
        memories[key] = json.dumps([Seen(value, things.headings(value)) for value in (key.value, *left)])
    return memories


def remembered_values(rules: Iterable[Rule]) -> set[str]:
    """Return the values that `covers` needs loaded for these rules."""
    return {value for rule in rules if not rule.adds for value, _ in json.loads(rule.memory or "[]")}


def covers(things: Things, key: Key, rule: Rule, value: str) -> bool:
    """Return whether a rule that bars a statement also bars this value in the same field."""
    language = value.rpartition('"')[2]
    if key.value in (value, ANY, slot(language[1:] if language.startswith("@") else "")):
        return True
    if not rule.memory:
        return False
    removed, *left = map(Seen._make, json.loads(rule.memory))
    return _is_like(things, removed, value) and not any(_is_like(things, each, value) for each in left)


def _is_like(things: Things, seen: Seen, value: str) -> bool:
    if iri_in(seen.value) and iri_in(value):
        return things[iri_in(seen.value)] is things[iri_in(value)] or any(
            is_same_heading(then, now) for then in seen.headings for now in things.headings(value)
        )
    if iri_in(seen.value) or iri_in(value):
        return False
    return fold(str(as_stored(seen.value))) == fold(str(as_stored(value)))
