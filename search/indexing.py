"""Keeping the index in step with the catalogue. Runs on a draft, before it is published."""

import shutil
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from haystack import connections
from haystack.query import SearchQuerySet

from graph.catalogue import Catalogue
from graph.directory.build import Update
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.directory.routes import dependants
from graph.kinds import Kind
from graph.models import Resource
from graph.publishing import Draft
from search import facets, reach
from search.backends.base import FOLDER, EmbeddedBackend
from search.documents import OwnWords, documents, reached_things
from search.errors import reporting_faults
from search.language import lexicon
from search.search_indexes import identifier

SERVER_BATCH = 1000
_ALWAYS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
_ROUTES = {route for _, route in reach.ROUTES} | {r for facet in facets.ALL.values() for r in facet.routes}


def _named(directory: Directory) -> Any:
    """Marks the things whose names are needed. A vocabulary's unused concepts would lead nowhere."""
    return np.isin(directory.kinds, _ALWAYS) | (directory.in_use & (directory.kinds > 0))


def _findable(directory: Directory) -> Any:
    """A year is no search result, and a heading is found as the concept that it matches."""
    is_itself = directory.stands_for == np.arange(len(directory.kinds))
    return _named(directory) & is_itself & (directory.kinds != Kind.TIME)


def _affected(before: Directory, now: Directory, touched: set[int]) -> Numbers:
    """The things that changed, and those that reach one of them, or did before."""
    size = len(before.kinds)
    differs = (before.kinds != now.kinds[:size]) | (_named(before) != _named(now)[:size])
    changed = np.union1d(np.fromiter(touched, np.int32), np.flatnonzero(differs)).astype(np.int32)
    found = [dependants(now, changed, route) for route in _ROUTES]
    found += [dependants(before, changed[changed < size], route) for route in _ROUTES]
    return np.unique(np.concatenate(found)).astype(np.int32)


def _same_times(previous: Path, before: Directory, now: Directory, update: Update) -> set[int]:
    """Records restate their year, and that must not bring in all the other books of that year."""
    numbers = np.intersect1d(before.all(Kind.TIME), np.fromiter(update.touched or (), np.int32))
    if not len(numbers):
        return set()
    old = lexicon.Lexicon(previous / FOLDER).names(numbers.tolist())
    new = OwnWords(update.reader, now.entries(numbers)).names(numbers)
    return {
        n
        for n, name in new.items()
        if name == old.get(n) and before.links_from(n).tobytes() == now.links_from(n).tobytes()
    }


def update_index(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    draft.say("Indexing for search")
    directory, folder = catalogue.directory, draft.folder / FOLDER
    if draft.previous and update.touched is not None:
        before = Directory(draft.previous)
        same = _same_times(draft.previous, before, directory, update)
        numbers = _affected(before, directory, update.touched - same)
        old = numbers[numbers < len(before.kinds)]
        removed = [identifier(entry.id) for entry in before.entries(old[_findable(before)[old]])]
    else:
        shutil.rmtree(folder, ignore_errors=True)
        numbers, removed = np.arange(len(directory.kinds), dtype=np.int32), None
    folder.mkdir(exist_ok=True)

    entries = directory.entries(numbers[_named(directory)[numbers]])
    own = OwnWords(update.reader, entries)
    names = own.names(numbers)
    findable = _findable(directory)
    entries = [entry for entry in entries if findable[entry.number]]
    known = {}
    if draft.previous and removed is not None:
        reached = np.concatenate([found.indices for found in reached_things(catalogue, numbers).values()])
        known = lexicon.Lexicon(draft.previous / FOLDER).names(np.unique(reached).tolist())
    with lexicon.writing(folder, own.counts, names):
        made = documents(catalogue, update.reader, entries, own, known | names)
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
    while batch := list(islice(made, SERVER_BATCH)):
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
