"""Keeps the search index in step with the catalogue. It runs on a draft, before that is published."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from django.conf import settings
from haystack import connections
from haystack.query import SearchQuerySet

from graph.catalogue import Catalogue
from graph.directory.arrays import differing
from graph.directory.build import Update
from graph.directory.layout import Numbers
from graph.directory.read import Directory, Entry
from graph.directory.routes import Route, dependants
from graph.kinds import Kind
from graph.models import Resource
from graph.runtime.batches import batches
from graph.snapshots.draft import Draft
from search import facets, indexed_fields, standing
from search.backends.base import FOLDER, EmbeddedBackend
from search.best_matches import index as best_matches
from search.documents import OwnWords, documents, reached_things
from search.errors import translating_server_errors
from search.language import lexicon
from search.search_indexes import haystack_id

SERVER_BATCH = 1000
_ALWAYS_INDEXED = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
_ROUTES = {route for _, route in indexed_fields.ROUTES} | {
    route for facet in facets.ALL.values() for route in facet.routes
}


def _needs_names(directory: Directory) -> Any:
    """Return a mask of the things whose names are indexed.

    A vocabulary's unused concepts are left out, because they would lead nowhere.
    """
    return np.isin(directory.kinds, _ALWAYS_INDEXED) | (directory.in_use & (directory.kinds > 0))


def _findable(directory: Directory) -> Any:
    """Return a mask of the things that can be search results. A year is not one."""
    return _needs_names(directory) & (directory.kinds != Kind.TIME)


def _changed(previous: Path, before: Directory, now: Directory, names: dict[int, str]) -> Numbers:
    """Return the things whose name, links or kind changed, and so affect other things' documents.

    `names` are those of the touched things. Being touched is not enough: records restate their year,
    language and publisher, and that must not reindex all the other books that have them.
    """
    size = len(before.kinds)
    touched = np.fromiter(names, np.int32)
    old = lexicon.Lexicon(previous / FOLDER).names(names)
    renamed = np.fromiter((number for number, name in names.items() if name != old.get(number)), np.int32)
    relinked = differing(before.links_from(touched[touched < size]), now.links_from(touched))["source"]
    changed_kind = np.flatnonzero(
        (before.kinds != now.kinds[:size]) | (_needs_names(before) != _needs_names(now)[:size])
    )
    return np.unique(np.concatenate([renamed, relinked, changed_kind])).astype(np.int32)


def _affected(before: Directory, now: Directory, changed: Numbers) -> Numbers:
    """Return the things that changed, and those that reach one of them now or did before."""
    found = [dependants(now, changed, route) for route in _ROUTES]
    found += [dependants(before, changed[changed < len(before.kinds)], route) for route in _ROUTES]
    return np.unique(np.concatenate(found)).astype(np.int32)


def layout() -> object:
    """Return what the index depends on besides the catalogue. When it changes, the index is made again.

    Labels are left out, since they depend on the language, and so are scores, which apply at search time.
    """
    return {
        "engine": settings.SEARCH_ENGINE,
        "fields": list(indexed_fields.SCORES),
        "texts": [(text.field, text.path) for text in indexed_fields.OWN_TEXTS],
        "links": [(field, _route_layout(route)) for field, route in indexed_fields.ROUTES],
        "facets": [
            (kind.key, facet.field, [_route_layout(route) for route in facet.routes])
            for kind, kind_facets in facets.BY_KIND.items()
            for facet in kind_facets
        ],
        "lengths": facets.LENGTHS,
        "best matches": best_matches.LAYOUT,
        "standing": standing.layout(),
        "lexicon": lexicon.DATABASE.version,
    }


def _route_layout(route: Route) -> object:
    hops = [([field.name for field in hop.fields], hop.backwards) for hop in route.hops]
    return hops, route.upwards


def update_index(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    """Update a draft's lexicon and search index, or the search server, for what the update touched."""
    draft.say("Indexing for search")
    directory = catalogue.directory
    folder = draft.folder / FOLDER
    own = OwnWords(update.loader)
    needs_names = _needs_names(directory)
    findable = _findable(directory)

    def read(numbers: Numbers) -> list[Entry]:
        """Read the things' own words, and return those of the things that get a document."""
        entries = directory.entries(numbers[needs_names[numbers]])
        own.read(entries)
        return [entry for entry in entries if findable[entry.number]]

    if draft.previous and update.touched is not None:
        before = Directory(draft.previous)
        touched = np.array(sorted(update.touched), np.int32)
        entries = read(touched)
        changed = _changed(draft.previous, before, directory, own.names(touched))
        affected = np.union1d(_affected(before, directory, changed), standing.changed(before, directory))
        entries = sorted(entries + read(np.setdiff1d(affected, touched)))
        numbers = np.union1d(touched, affected)
        old = numbers[numbers < len(before.kinds)]
        removed = [haystack_id(entry.id) for entry in before.entries(old[_findable(before)[old]])]
        reached = np.concatenate([found.indices for found in reached_things(catalogue, numbers).values()])
        old_names = lexicon.Lexicon(draft.previous / FOLDER).names(np.unique(reached).tolist())
    else:
        shutil.rmtree(folder, ignore_errors=True)
        numbers = np.arange(len(directory.kinds), dtype=np.int32)
        removed = None
        old_names = {}
        entries = read(numbers)
    folder.mkdir(exist_ok=True)

    names = own.names(numbers)
    update.meanwhile.enter_context(lexicon.writing(folder, own.counts(), names, own.new_names))
    best_matches.update_index(catalogue, update.loader, own, numbers)
    new_documents = documents(catalogue, update.loader, entries, own, old_names | names)
    engine = connections["default"]
    if issubclass(engine.backend, EmbeddedBackend):
        backend = engine.backend("default", **engine.options, PATH=folder / "index")
        backend.write(backend.writable_path, new_documents, removed or ())
    elif not draft.is_replica:
        with translating_server_errors():
            _send(engine, new_documents, removed, catalogue.version)


def _send(
    engine: Any, new_documents: Iterator[dict[str, Any]], removed: list[str] | None, version: str
) -> None:
    """Overwrite a search server's documents and then drop the stale ones, so that it is never empty.

    If `removed` is None, every document that another snapshot wrote is stale.
    """
    backend = engine.get_backend()
    index = engine.get_unified_index().get_index(Resource)
    written = set()
    for batch in batches(new_documents, SERVER_BATCH):
        resources = [Resource(id=document["django_id"]) for document in batch]
        for resource, document in zip(resources, batch, strict=True):
            resource.document = document  # type: ignore[attr-defined]
            written.add(document["id"])
        backend.update(index, resources)
    if removed is None:
        removed = [
            haystack_id(id) for id in SearchQuerySet().exclude(version=version).values_list("pk", flat=True)
        ]
    for stale in set(removed) - written:
        backend.remove(stale)
