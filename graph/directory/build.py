"""Brings a draft's directory up to date, either from the whole graph or from what changed."""

import sqlite3
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS, Aliases, TripleLoader
from graph.directory import arrays
from graph.directory.acclaim import is_acclaim
from graph.directory.extract import HELPER_LINKS, OWN_TERMS, Extract, extract
from graph.directory.identity import find_aliases, find_forms
from graph.directory.layout import DATABASE, LINK, ROLE, Records
from graph.directory.read import Directory
from graph.directory.volumes import allow_for_volumes
from graph.kinds import Kind
from graph.rdf.terms import digest
from graph.stores.base import Store
from graph.text.labels import choose_label, original_title, sort_key
from graph.text.languages import PORTAL_LANGUAGES

# Past this many changed subjects, reading whole columns is quicker than asking for each.
MAX_CHANGES = 40_000

_LINK_TERMS = (v.PART_SERIES, v.AWARD_SERIES, *(term for link in fields.LINKS for term in link.terms))


@dataclass(frozen=True)
class Update:
    """The outcome of updating the directory, from which the other indexes update themselves."""

    loader: TripleLoader
    # The numbers of the things that were read again. None if all were, and were numbered anew.
    touched: set[int] | None
    # The IRIs that have been merged or parted. It is empty after a rebuild.
    regrouped: set[str] = field(default_factory=set)
    # Holds background work that runs while the later indexes are made. It is finished before publishing.
    meanwhile: ExitStack = field(default_factory=ExitStack)


def update_directory(
    folder: Path, store: Store, changed: set[str] | None, content: Iterable[str] | None = None
) -> Update:
    """Update the directory in a draft's folder, and return what was touched.

    `changed` holds the subjects of the statements that were added or removed. If it is None, the directory
    is rebuilt. `content` is all that the store holds, if that is at hand as N-Triples.
    """
    loader = TripleLoader(store, Aliases({}))
    if content:
        loader.load_everything(content)
        loader.rename(find_aliases(loader))
    else:
        loader = TripleLoader(store, find_aliases(loader))
    forms = find_forms(loader)
    subjects = None
    regrouped: set[str] = set()
    if changed is not None and not content:
        with DATABASE.read(folder) as database:
            old_forms = {iri for (iri,) in database.execute("SELECT iri FROM form")}
            old_aliases = set(database.execute("SELECT iri, canonical FROM alias"))
        regrouped = {iri for pair in old_aliases ^ set(loader.aliases.canonical.items()) for iri in pair}
        if forms == old_forms and len(changed) <= MAX_CHANGES:
            subjects = _affected(loader, changed, regrouped)
            subjects |= _former_stories(Directory(folder), subjects)

    is_rebuild = subjects is None
    if subjects is None:
        (folder / DATABASE.name).unlink(missing_ok=True)
        if not content:
            loader = TripleLoader(store, loader.aliases, whole=True)
        loader.load_columns(OWN_TERMS)
        subjects = {subject for term in OWN_TERMS for subject in loader.column(term)}

    extracted = extract(loader, subjects, forms)
    allow_for_volumes(loader, extracted)
    with DATABASE.write(folder) as database:
        numbers, touched = _write_things(database, loader, subjects, extracted, is_rebuild)
        isbns = ((isbn, numbers[iri]) for isbn, iri in extracted.isbns)
        _write_lookups(database, loader, forms, touched, isbns)
        arrays.write(folder, database, _number_links(extracted, numbers), None if is_rebuild else touched)
    return Update(loader, None if is_rebuild else touched, regrouped)


def _affected(loader: TripleLoader, changed: set[str], regrouped: set[str]) -> set[str]:
    """Return the changed subjects, and the things that they describe as helper nodes."""
    resolve = loader.aliases.resolve
    subjects = {resolve(iri) for iri in changed | regrouped}
    for referrers in loader.referrers(map(resolve, regrouped), (*OWN_TERMS, *_LINK_TERMS)).values():
        subjects |= referrers
    # A collection's editions lead back to the stories in them.
    new = subjects | loader.walk(subjects, [(v.HAS_EDITION,)])
    while new:
        subjects |= new
        new = set().union(*loader.referrers(new, HELPER_LINKS).values()) - subjects
    # An IRI that became an alias is read as having no statements, which retires its row.
    return subjects | regrouped


def _former_stories(directory: Directory, subjects: set[str]) -> set[str]:
    """Return the stories that the old directory has in any of the subjects.

    They must be read again, and a collection that dropped an edition no longer leads to them in the graph.
    """
    collections = [entry.number for entry in directory.by_iris(subjects).values()]
    return {entry.iri for entry in directory.entries(directory.sources(collections, fields.COLLECTIONS))}


def _write_things(
    database: sqlite3.Connection,
    loader: TripleLoader,
    subjects: set[str],
    extracted: Extract,
    is_rebuild: bool,
) -> tuple[dict[str, int], set[int]]:
    """Write the rows of the things. Return each IRI's number, and the numbers that were written."""
    needed: set[str] = set()
    for links in extracted.links.values():
        needed.update(links.sources, links.targets)
    needed |= extracted.kinds.keys() | extracted.pictures.keys() | {iri for _, iri in extracted.isbns}
    numbers: dict[str, int] = {}
    if not is_rebuild:
        for iri in needed | subjects:
            for (number,) in database.execute("SELECT number FROM thing WHERE id = ?", [digest(iri)]):
                numbers[iri] = number
    (count,) = database.execute("SELECT coalesce(max(number) + 1, 0) FROM thing").fetchone()
    new = sorted(needed - numbers.keys())
    written = [*(subjects & numbers.keys()), *new]
    numbers.update(zip(new, range(count, count + len(new)), strict=True))

    loader.load(written, (*LABELS, v.ORIGINAL_LANGUAGE))

    def row(iri: str) -> tuple[object, ...]:
        names = loader.texts(iri, v.NAME)
        others = loader.texts(iri, v.LABEL)
        original_languages = loader.values(iri, v.ORIGINAL_LANGUAGE)
        labels = [
            original_title(names, language, original_languages) or choose_label(iri, names, others, language)
            for language in PORTAL_LANGUAGES
        ]
        keys = {label: sort_key(label)[:80] for label in set(labels)}
        return (
            numbers[iri],
            digest(iri),
            iri,
            extracted.kinds.get(iri, 0),
            bool(names or others),
            extracted.years.get(iri, 0),
            extracted.pictures.get(iri, ""),
            extracted.editions[iri],
            extracted.reviews[iri],
            iri in extracted.described,
            extracted.kinds.get(iri) is not Kind.WORK and any(is_acclaim(label.text) for label in keys),
            *(keys[label] for label in labels),
        )

    sql = "INSERT OR REPLACE INTO thing VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?)"
    database.executemany(sql, map(row, written))
    return numbers, {numbers[iri] for iri in written}


def _write_lookups(
    database: sqlite3.Connection,
    loader: TripleLoader,
    forms: set[str],
    touched: set[int],
    isbns: Iterable[tuple[str, int]],
) -> None:
    database.execute("DELETE FROM alias")
    aliases = loader.aliases.canonical.items()
    database.executemany("INSERT INTO alias VALUES (?, ?, ?)", ((digest(a), a, iri) for a, iri in aliases))
    database.executemany("INSERT OR IGNORE INTO form VALUES (?)", ((form,) for form in forms))
    database.executemany("DELETE FROM isbn WHERE number = ?", ((number,) for number in touched))
    database.executemany("INSERT INTO isbn VALUES (?, ?)", isbns)


def _number_links(extracted: Extract, numbers: dict[str, int]) -> Records:
    """Return the extracted links as LINK records, each only once."""
    parts = []
    for role, links in extracted.links.items():
        part = np.zeros(len(links.sources), LINK)
        part["role"] = ROLE[role]
        part["value"] = links.values
        part["source"] = np.fromiter(map(numbers.__getitem__, links.sources), np.int32)
        part["target"] = np.fromiter(map(numbers.__getitem__, links.targets), np.int32)
        parts.append(_without_repeats(part))
    return np.concatenate(parts)


def _without_repeats(links: Records) -> Records:
    # Values are compared by their bits, since NaN is unequal to itself.
    keys = np.stack([links["value"].view(np.int32), links["target"], links["source"]])
    order = np.lexsort(keys)
    return links[order[np.diff(keys[:, order], prepend=-1).any(axis=0)]]
