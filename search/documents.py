"""The documents of the index: for each thing, its own words and the names of all that it reaches."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import chain, pairwise
from operator import add
from typing import Any

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.access.paths import Paths
from graph.catalogue import Catalogue
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.directory.routes import reach as reached_by
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.runtime.batches import batches
from graph.text import values
from graph.text.labels import built_in_label, natural_name
from graph.text.languages import PORTAL_LANGUAGES
from search import facets, indexed_fields, traits
from search.language.words import GAP, whole_keys, words
from search.search_indexes import identified

CHUNK = 20_000
FAME_BITS = 4
HAS_COVER = "covered"
# A word in a name is a likelier guess at a typo than a word in running text.
NAME_WEIGHT = 10

_ARTICLES = frozenset({"the", "a", "an", "en", "ett", "den", "det", "de"})
_FIRST_STEPS = tuple({term for own in indexed_fields.OWN_TEXTS for term in own.path[0]})
_BETWEEN = f" {GAP} "
_FACET_MARKS = {name: " " + traits.mark(traits.of_facet(facet)) for name, facet in facets.ALL.items()}


def isbn_word(text: str) -> str:
    return values.isbn13(text) or "".join(words(text))


class OwnWords:
    """The words that some things have in their own names and texts."""

    def __init__(self, loader: TripleLoader) -> None:
        self._loader = loader
        # By language tag, and whether they are names.
        self._written: dict[tuple[str, bool], list[str]] = defaultdict(list)
        self.fields: dict[str, dict[int, dict[str, None]]] = {
            name: defaultdict(dict) for name in indexed_fields.SCORES
        }
        self.traits: dict[str, traits.Traits] = {}

    def read(self, entries: list[Entry]) -> None:
        loader = self._loader
        by_iri = {entry.iri: entry for entry in entries}
        loader.load(by_iri, _FIRST_STEPS)
        paths = Paths(loader, set(by_iri))
        for own in indexed_fields.OWN_TEXTS:
            for iri, text in paths.follow(*own.path):
                if isinstance(text, Text):
                    self._add(
                        own.field,
                        by_iri[iri],
                        Text(isbn_word(text.text)) if own in indexed_fields.ISBNS else text,
                    )
        for entry in entries:
            if built_in_label(entry.iri, "en"):
                for language in PORTAL_LANGUAGES:
                    self._add(indexed_fields.TITLE, entry, loader.label(entry.iri, language))

        self.traits |= traits.read(loader, [entry.iri for entry in entries if entry.kind is Kind.WORK])

    def _add(self, field: str, entry: Entry, text: Text) -> None:
        found, known = " ".join(words(text.text)), self.fields[field][entry.number]
        known[found] = None
        if field == indexed_fields.TITLE and entry.kind in (Kind.AUTHOR, Kind.CHARACTER):
            known[" ".join(words(natural_name(text.text)))] = None
        if field == indexed_fields.TITLE or not text.text.isdigit():
            self._written[text.language, field == indexed_fields.TITLE].append(found)

    def counts(self) -> dict[str, Counter[str]]:
        """The weight of each word, by language tag."""
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for (tag, are_names), texts in self._written.items():
            found = Counter(chain.from_iterable(map(str.split, texts)))
            counts[tag].update({word: n * NAME_WEIGHT for word, n in found.items()} if are_names else found)
        return counts

    def names(self, numbers: Numbers) -> dict[int, str]:
        return {
            n: _BETWEEN.join(sorted(self.fields[indexed_fields.TITLE].get(n, ()))) for n in numbers.tolist()
        }


def documents(
    catalogue: Catalogue, loader: TripleLoader, entries: list[Entry], own: OwnWords, names: Mapping[int, str]
) -> Iterator[dict[str, Any]]:
    """`names` must hold all that the things reach."""
    directory, version = catalogue.directory, catalogue.version
    # Arrays, so that NumPy looks up the tens of millions of names and IDs.
    named, ids = np.full(len(directory.kinds), "", object), np.full(len(directory.kinds), "", object)
    named[list(names)] = np.array(list(names.values()), object)
    for chunk in batches(entries, CHUNK):
        numbers = np.array([entry.number for entry in chunk], np.int32)
        reached = reached_things(catalogue, numbers)
        chosen = {
            facet.name: reduce(add, (reached_by(directory, numbers, route) for route in facet.routes))
            for facet in facets.ALL.values()
            if facet.routes
        }
        wanted = np.unique(np.concatenate([found.indices for found in chosen.values()]))
        # A heading counts under the concept that it matches, which it reaches as a broader one.
        for each in directory.entries(wanted[(ids[wanted] == "") & (directory.stands_for[wanted] == wanted)]):
            ids[each.number] = each.id
        linked = {name: _rows(found, named) for name, found in reached.items()}
        faceted = {name: _rows(found, ids) for name, found in chosen.items()}
        covered = dict(Paths(loader, {entry.iri for entry in chunk}).follow(fields.EDITIONS, (v.COVER,)))
        fame, keys = _fame(catalogue, loader, chunk, numbers), directory.sort_keys(numbers)

        for at, entry in enumerate(chunk):
            document = _own_fields(entry, own, fame[at], entry.iri in covered, keys[entry.number])
            document["version"] = version
            # A subject is found by its own names alone, or every narrower one would crowd the results.
            is_described = entry.kind in (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
            for name in indexed_fields.SCORES:
                others = linked[name][at] if is_described and name in linked else ()
                document[name] = _BETWEEN.join([*own.fields[name].get(entry.number, ()), *others])
            for facet in facets.BY_KIND.get(entry.kind, ()):
                if facet.routes and (held := [*filter(None, faceted[facet.name][at])]):
                    document[facet.field] = held
                    document["marks"] += _FACET_MARKS[facet.name]
            yield identified(entry.id, document)


def reached_things(catalogue: Catalogue, numbers: Numbers) -> dict[str, Matrix]:
    """For each text field, what the things reach. What is direct is not distant as well."""
    found: dict[str, Matrix] = {}
    for name, route in indexed_fields.ROUTES:
        more = reached_by(catalogue.directory, numbers, route)
        found[name] = found[name] + more if name in found else more
    found[indexed_fields.DISTANT] = found[indexed_fields.DISTANT] > found[indexed_fields.DIRECT]
    return found


def _rows(found: Matrix, texts: Any) -> list[list[str]]:
    """For each row, the texts of its columns."""
    columns, starts = texts[found.indices].tolist(), found.indptr.tolist()
    return [columns[start:end] for start, end in pairwise(starts)]


def _own_fields(
    entry: Entry, own: OwnWords, fame: int, has_cover: bool, keys: Sequence[str]
) -> dict[str, Any]:
    whole: set[str] = set()
    for name in own.fields[indexed_fields.TITLE].get(entry.number, ()):
        parts = name.split()
        whole.update(whole_keys(parts))
        if len(parts) > 1 and parts[0] in _ARTICLES:
            whole.add(whole_keys(parts[1:])[1])
    marks = [f"fame{bit}" for bit in range(FAME_BITS) if fame >> bit & 1] + [HAS_COVER] * has_cover
    document: dict[str, Any] = {
        f"by_{language}": f"{key[:60]} {entry.id}"
        for language, key in zip(PORTAL_LANGUAGES, keys, strict=True)
    }
    # Sorting is always ascending, on one field, with unknown years last.
    document["by_oldest"] = f"{5000 + entry.year if entry.year else 9999} {document['by_fi'][:16]} {entry.id}"
    document["by_newest"] = f"{5000 - entry.year if entry.year else 9999} {document['by_fi'][:16]} {entry.id}"
    if entry.year:
        document |= {"year": entry.year, facets.DECADE.field: [str(entry.year // 10 * 10)]}
        marks.append(traits.mark(traits.YEAR))
    if found := own.traits.get(entry.iri):
        marks += map(traits.mark, found.values)
        if found.pages:
            document[facets.LENGTH.field] = [facets.length_of(found.pages)]
    return document | {"kind": entry.kind.key, "whole": " ".join(whole), "marks": " ".join(marks)}


def _fame(catalogue: Catalogue, loader: TripleLoader, entries: list[Entry], numbers: Numbers) -> list[int]:
    """How well known each thing seems, on a scale that breaks ties between equal matches."""
    directory = catalogue.directory
    loader.load((entry.iri for entry in entries), fields.EDITIONS)
    links = directory.link_counts()[numbers].tolist()
    honours = Counter(directory.links_from(numbers, fields.AWARDS, fields.ADAPTATIONS)["source"].tolist())
    works = directory.things["works"][numbers].tolist()
    points = (
        linked / 8 + len(loader.links(e.iri, v.HAS_EDITION)) + 2 * honours[e.number] + count
        for e, linked, count in zip(entries, links, works, strict=True)
    )
    return [min(int(2.5 * math.log2(1 + each)), 2**FAME_BITS - 1) for each in points]
