"""Between the catalogue and the rows that point at it."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Q
from django.http import Http404

from graph import fields
from graph.directory.read import Entry
from graph.kinds import Kind
from graph.models import Resource
from graph.reading import Reading
from search.finding import Finder
from search.language.words import GAP, fold, words
from search.selection import Selection
from web.cards import Card, cards
from web.views import start_reading

CANDIDATES = 5


def thing_or_404(id: str, *kinds: Kind) -> Entry:
    entry = start_reading().find(id)
    if not entry or entry.kind not in kinds:
        raise Http404
    return entry


def anchor(entry: Entry) -> Resource:
    return Resource.objects.get_or_create(id=entry.id, defaults={"iri": entry.iri, "kind": entry.kind.key})[0]


def about(id: str, field: str = "resource") -> Q:
    """The rows on a thing, and on all that was merged into it."""
    return Q(**{f"{field}__in": Resource.objects.of(id)})


def entries_of(reading: Reading, ids: Iterable[str]) -> dict[str, Entry]:
    """Follows merges. What has left the catalogue is left out."""
    wanted = list(dict.fromkeys(ids))
    found = reading.directory.by_ids(wanted)
    return {id: entry for id in wanted if (entry := found.get(id) or reading.find(id))}


def cards_of(reading: Reading, ids: Iterable[str]) -> dict[str, Card]:
    entries = entries_of(reading, ids)
    return dict(zip(entries, cards(reading, [entry.number for entry in entries.values()]), strict=True))


@dataclass(frozen=True)
class Match:
    certain: Entry | None
    candidates: list[Entry]


def match_work(finder: Finder, title: str, author: str = "") -> Match:
    """Certain only if just one work has this very title and, if one is given, this author."""
    wanted, name = words(title), words(author)
    if not wanted:
        return Match(None, [])

    def search(parts: list[str]) -> list[Entry]:
        return finder.find(Selection(" ".join(parts), Kind.WORK.key), slice(0, 20)).entries

    def names(numbers: list[int]) -> list[list[str]]:
        known = finder.lexicon.names(numbers).values()
        return [each.split() for text in known for each in text.split(f" {GAP} ")]

    def is_by_author(entry: Entry) -> bool:
        people = finder.reading.directory.targets(entry.number, fields.AUTHORS).tolist()
        return any(sorted(map(fold, each)) == sorted(map(fold, name)) for each in names(people))

    found = (name and search(wanted + name[-1:])) or search(wanted)
    titled = [entry for entry in found if wanted in names([entry.number])]
    same = [entry for entry in titled if not name or is_by_author(entry)]
    return Match(same[0] if len(same) == 1 else None, list(dict.fromkeys(same + titled + found))[:CANDIDATES])
