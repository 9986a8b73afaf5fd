"""Between the catalogue and the rows that point at it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import compress

from django.db import connection
from django.db.models import Model, Q
from django.http import Http404

from community.models import Comment, Mention, Shelving, Tagging
from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.kinds import Kind
from graph.models import Resource
from search.language.words import GAP, fold, words
from search.searcher import Searcher
from search.selection import Selection
from web.cards import Card, cards
from web.views import localized_catalogue

CANDIDATES = 5
_TRACED = (Comment, Mention, Shelving, Tagging)


def thing_or_404(id: str, *kinds: Kind) -> Entry:
    entry = localized_catalogue().find(id)
    if not entry or entry.kind not in kinds:
        raise Http404
    return entry


def anchor(entry: Entry) -> Resource:
    return Resource.objects.get_or_create(id=entry.id, defaults={"iri": entry.iri, "kind": entry.kind.key})[0]


def about(id: str, field: str = "resource") -> Q:
    """The rows on a thing, and on all that was merged into it."""
    return Q(**{f"{field}__in": Resource.objects.of(id)})


def traces(id: str) -> set[type[Model]]:
    """Which sorts of readers' rows are on the thing at all, and Resource if anything was merged into it.

    Most things have none, and their pages can skip the queries that decide what is visible. This one is
    plain SQL, because building a query costs Django ten times what running it costs the database.
    """
    with connection.cursor() as cursor:
        cursor.execute(_any_rows(), [id, id])
        rows = cursor.fetchall()
    found: set[type[Model]] = {model for row in rows for model in compress(_TRACED, row)}
    return found | {Resource} if len(rows) > 1 else found


@cache
def _any_rows() -> str:
    tables = (model._meta.db_table for model in _TRACED)
    exists = ", ".join(f"EXISTS (SELECT 1 FROM {table} WHERE resource_id = r.id)" for table in tables)
    return f"SELECT {exists} FROM {Resource._meta.db_table} r WHERE r.id = %s OR r.merged_into_id = %s"


def entries_of(localized: LocalizedCatalogue, ids: Iterable[str]) -> dict[str, Entry]:
    """Follows merges. What has left the catalogue is left out."""
    wanted = list(dict.fromkeys(ids))
    found = localized.directory.by_ids(wanted)
    return {id: entry for id in wanted if (entry := found.get(id) or localized.find(id))}


def cards_of(localized: LocalizedCatalogue, ids: Iterable[str]) -> dict[str, Card]:
    entries = entries_of(localized, ids)
    return dict(zip(entries, cards(localized, [entry.number for entry in entries.values()]), strict=True))


@dataclass(frozen=True)
class Match:
    certain: Entry | None
    candidates: list[Entry]


def match_work(searcher: Searcher, title: str, author: str = "") -> Match:
    """Certain only if just one work has this very title and, if one is given, this author."""
    wanted, name = words(title), words(author)
    if not wanted:
        return Match(None, [])

    def search(parts: list[str]) -> list[Entry]:
        return searcher.find(Selection(" ".join(parts), Kind.WORK.key), slice(0, 20)).entries

    def names(numbers: list[int]) -> list[list[str]]:
        known = searcher.lexicon.names(numbers).values()
        return [each.split() for text in known for each in text.split(f" {GAP} ")]

    def is_by_author(entry: Entry) -> bool:
        people = searcher.localized.directory.targets(entry.number, fields.AUTHORS).tolist()
        return any(sorted(map(fold, each)) == sorted(map(fold, name)) for each in names(people))

    found = (name and search(wanted + name[-1:])) or search(wanted)
    titled = [entry for entry in found if wanted in names([entry.number])]
    same = [entry for entry in titled if not name or is_by_author(entry)]
    return Match(same[0] if len(same) == 1 else None, list(dict.fromkeys(same + titled + found))[:CANDIDATES])
