"""Keeping the index in step with the catalogue. Runs on a draft, before it is published."""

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
from search import facets, indexed_fields
from search.backends.base import FOLDER, EmbeddedBackend
from search.documents import OwnWords, documents, reached_things
from search.errors import reporting_faults
from search.language import lexicon
from search.search_indexes import identifier

SERVER_BATCH = 1000
_ALWAYS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
_ROUTES = {route for _, route in indexed_fields.ROUTES} | {
    r for facet in facets.ALL.values() for r in facet.routes
}


def _named(directory: Directory) -> Any:
    """Marks the things whose names are needed. A vocabulary's unused concepts would lead nowhere."""
    return np.isin(directory.kinds, _ALWAYS) | (directory.in_use & (directory.kinds > 0))


def _findable(directory: Directory) -> Any:
    """A year is no search result, and a heading is found as the concept that it matches."""
    is_itself = directory.stands_for == np.arange(len(directory.kinds))
    return _named(directory) & is_itself & (directory.kinds != Kind.TIME)


def _changed(previous: Path, before: Directory, now: Directory, names: dict[int, str]) -> Numbers:
    """The things that now give others something else: another name, link or kind.

    `names` are those of the touched things. Records restate their year, language and publisher, and that
    must not bring in all the other books that have them.
    """
    size, touched = len(before.kinds), np.fromiter(names, np.int32)
    old = lexicon.Lexicon(previous / FOLDER).names(names)
    renamed = np.fromiter((number for number, name in names.items() if name != old.get(number)), np.int32)
    relinked = differing(before.links_from(touched[touched < size]), now.links_from(touched))["source"]
    recast = np.flatnonzero((before.kinds != now.kinds[:size]) | (_named(before) != _named(now)[:size]))
    return np.unique(np.concatenate([renamed, relinked, recast])).astype(np.int32)


def _affected(before: Directory, now: Directory, changed: Numbers) -> Numbers:
    """The things that changed, and those that reach one of them, or did before."""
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
    }


def _route_layout(route: Route) -> object:
    hops = [([field.name for field in hop.fields], hop.backwards) for hop in route.hops]
    return hops, route.upwards


def update_index(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    draft.say("Indexing for search")
    directory, folder = catalogue.directory, draft.folder / FOLDER
    own, named, findable = OwnWords(update.loader), _named(directory), _findable(directory)

    def read(numbers: Numbers) -> list[Entry]:
        own.read(entries := directory.entries(numbers[named[numbers]]))
        return [entry for entry in entries if findable[entry.number]]

    if draft.previous and update.touched is not None:
        before, touched = Directory(draft.previous), np.array(sorted(update.touched), np.int32)
        entries = read(touched)
        affected = _affected(
            before, directory, _changed(draft.previous, before, directory, own.names(touched))
        )
        entries = sorted(entries + read(np.setdiff1d(affected, touched)))
        numbers = np.union1d(touched, affected)
        old = numbers[numbers < len(before.kinds)]
        removed = [identifier(entry.id) for entry in before.entries(old[_findable(before)[old]])]
        reached = np.concatenate([found.indices for found in reached_things(catalogue, numbers).values()])
        known = lexicon.Lexicon(draft.previous / FOLDER).names(np.unique(reached).tolist())
    else:
        shutil.rmtree(folder, ignore_errors=True)
        numbers, removed, known = np.arange(len(directory.kinds), dtype=np.int32), None, {}
        entries = read(numbers)
    folder.mkdir(exist_ok=True)

    names = own.names(numbers)
    update.meanwhile.enter_context(lexicon.writing(folder, own.counts(), names))
    made = documents(catalogue, update.loader, entries, own, known | names)
    engine = connections["default"]
    if issubclass(engine.backend, EmbeddedBackend):
        backend = engine.backend("default", **engine.options, PATH=folder / "index")
        backend.write(backend.draft, made, removed or ())
    elif not draft.is_copy:
        with reporting_faults():
            _send(engine, made, removed, catalogue.version)


def _send(engine: Any, made: Iterator[dict[str, Any]], removed: list[str] | None, version: str) -> None:
    """Overwrite a search server's documents and then drop the stale ones, so that it is never empty."""
    backend, index = engine.get_backend(), engine.get_unified_index().get_index(Resource)
    written = set()
    for batch in batches(made, SERVER_BATCH):
        carriers = [Resource(id=document["django_id"]) for document in batch]
        for carrier, document in zip(carriers, batch, strict=True):
            carrier.document = document  # type: ignore[attr-defined]
            written.add(document["id"])
        backend.update(index, carriers)
    if removed is None:
        removed = [
            identifier(id) for id in SearchQuerySet().exclude(version=version).values_list("pk", flat=True)
        ]
    for stale in set(removed) - written:
        backend.remove(stale)
