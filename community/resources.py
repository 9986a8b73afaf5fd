"""Look-ups between the catalogue and the database rows that point at its resources."""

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
from web.withdrawn import withdrawn_by_id

MAX_CANDIDATES = 5
_MODELS_ON_RESOURCES = (Comment, Mention, Shelving, Tagging)


def entry_or_404(id: str, *kinds: Kind) -> Entry:
    """Return the catalogue's entry with this ID, or raise Http404 if there is none of the given kinds."""
    entry = localized_catalogue().find(id)
    if not entry or entry.kind not in kinds:
        raise Http404
    return entry


def resource_for(entry: Entry) -> Resource:
    """Return the Resource row that foreign keys use for a catalogue entry, and create it if need be."""
    return Resource.objects.get_or_create(id=entry.id, defaults={"iri": entry.iri, "kind": entry.kind.key})[0]


def about(id: str, field: str = "resource") -> Q:
    """Return a filter for the rows whose `field` is this resource, or one that was merged into it."""
    return Q(**{f"{field}__in": Resource.objects.of(id)})


def models_with_rows(id: str) -> set[type[Model]]:
    """Return those of Comment, Mention, Shelving and Tagging that have any row about the resource.

    The set also has Resource if anything was merged into it. Most resources have no such rows, and their
    pages can skip the queries that decide what is visible. This is plain SQL, because building a query
    costs Django ten times what running it costs the database.
    """
    with connection.cursor() as cursor:
        cursor.execute(_rows_exist_sql(), [id, id])
        rows = cursor.fetchall()
    found: set[type[Model]] = {model for row in rows for model in compress(_MODELS_ON_RESOURCES, row)}
    if len(rows) > 1:
        found.add(Resource)
    return found


@cache
def _rows_exist_sql() -> str:
    tables = (model._meta.db_table for model in _MODELS_ON_RESOURCES)
    exists = ", ".join(f"EXISTS (SELECT 1 FROM {table} WHERE resource_id = r.id)" for table in tables)
    return f"SELECT {exists} FROM {Resource._meta.db_table} r WHERE r.id = %s OR r.merged_into_id = %s"


def entries_by_id(localized: LocalizedCatalogue, ids: Iterable[str]) -> dict[str, Entry]:
    """Map each ID to its catalogue entry, following merges. What has left the catalogue is left out."""
    wanted = list(dict.fromkeys(ids))
    found = localized.directory.by_ids(wanted)
    return {id: entry for id in wanted if (entry := found.get(id) or localized.find(id))}


def cards_by_id(localized: LocalizedCatalogue, ids: Iterable[str]) -> dict[str, Card]:
    """Map each ID to the card that lists show for it. What has left the catalogue is left out."""
    entries = entries_by_id(localized, ids)
    return dict(zip(entries, cards(localized, [entry.number for entry in entries.values()]), strict=True))


def last_names_by_id(localized: LocalizedCatalogue, ids: Iterable[str]) -> dict[str, str]:
    """Map the ID of each thing that has left the catalogue to its last name, if that is known."""
    return {id: thing.name for id, thing in withdrawn_by_id(localized, ids).items() if thing.name}


@dataclass(frozen=True)
class Match:
    """The result of looking for a work: the one that it certainly is, if any, and the best candidates."""

    certain: Entry | None
    candidates: list[Entry]


def match_work(searcher: Searcher, title: str, author: str = "") -> Match:
    """Look for a work by its title and, optionally, its author.

    The match is certain only if just one work has this very title and, if one is given, this author.
    """
    title_words, author_words = words(title), words(author)
    if not title_words:
        return Match(None, [])

    def search(query_words: list[str]) -> list[Entry]:
        return searcher.find(Selection(" ".join(query_words), Kind.WORK.key), slice(0, 20)).entries

    def names_of(numbers: list[int]) -> list[list[str]]:
        """Return every name of the numbered entries, each as a list of its words."""
        joined_names = searcher.lexicon.names(numbers).values()
        return [name.split() for text in joined_names for name in text.split(f" {GAP} ")]

    def is_by_author(entry: Entry) -> bool:
        people = searcher.localized.directory.targets(entry.number, fields.AUTHORS).tolist()
        return any(sorted(map(fold, name)) == sorted(map(fold, author_words)) for name in names_of(people))

    # The title and the author's last name, or failing that the title alone.
    found = search(title_words + author_words[-1:]) if author_words else []
    found = found or search(title_words)
    same_title = [entry for entry in found if title_words in names_of([entry.number])]
    exact = [entry for entry in same_title if not author_words or is_by_author(entry)]
    candidates = list(dict.fromkeys(exact + same_title + found))[:MAX_CANDIDATES]
    return Match(certain=exact[0] if len(exact) == 1 else None, candidates=candidates)
