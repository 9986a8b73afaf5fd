"""Builds the documents of the index. Each has a thing's own words, and the names of what it links to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import chain, pairwise
from operator import add
from typing import Any

import numpy as np

from graph import fields
from graph.access.loader import TripleLoader
from graph.access.paths import Paths
from graph.catalogue import Catalogue
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers
from graph.directory.read import Directory, Entry
from graph.directory.routes import reach
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.runtime.batches import batches
from graph.text import values
from graph.text.labels import built_in_label, natural_name
from graph.text.languages import PORTAL_LANGUAGES
from search import facets, indexed_fields, standing, traits, whole_names
from search.language.name_index import NewNames
from search.language.words import GAP, whole_keys, words
from search.search_indexes import with_haystack_keys

BATCH_SIZE = 20_000
# The word in `marks` for a work that has a cover.
HAS_COVER = "covered"
# A word in a name is a likelier guess at a typo than a word in running text.
NAME_WEIGHT = 10

# A subject is found by its own names alone, or every narrower one would crowd the results.
_FOUND_BY_LINKS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
_FIRST_STEPS = tuple({term for own in indexed_fields.OWN_TEXTS for term in own.path[0]})
_SEPARATOR = f" {GAP} "
_FACET_MARKS = {name: " " + traits.mark(traits.of_facet(facet)) for name, facet in facets.ALL.items()}


def isbn_word(text: str) -> str:
    """Return an ISBN as the one word that is indexed: 13 digits, or as typed if it is not valid."""
    return values.isbn13(text) or "".join(words(text))


class OwnWords:
    """Collects the words that things have in their own names and texts, and the traits of works."""

    def __init__(self, loader: TripleLoader) -> None:
        self._loader = loader
        # The texts for the lexicon, by their language tag and by whether they are names.
        self._texts: dict[tuple[str, bool], list[str]] = defaultdict(list)
        # The distinct texts in the order read, by index field and by the number of the thing.
        self.fields: dict[str, dict[int, dict[str, None]]] = {
            name: defaultdict(dict) for name in indexed_fields.SCORES
        }
        self.traits: dict[str, traits.Traits] = {}
        self.main_titles: dict[int, set[str]] = defaultdict(set)
        self.new_names = NewNames()

    def read(self, entries: list[Entry]) -> None:
        """Load the things' own texts from the graph, and add their words."""
        loader = self._loader
        by_iri = {entry.iri: entry for entry in entries}
        loader.load(by_iri, _FIRST_STEPS)
        paths = Paths(loader, set(by_iri))
        for own in indexed_fields.OWN_TEXTS:
            for iri, text in paths.follow(*own.path):
                if isinstance(text, Text):
                    indexed = Text(isbn_word(text.text)) if own in indexed_fields.ISBNS else text
                    self._add(own.field, by_iri[iri], indexed)
        for entry in entries:
            if built_in_label(entry.iri, "en"):
                for language in PORTAL_LANGUAGES:
                    self._add(indexed_fields.TITLE, entry, loader.label(entry.iri, language))

        self.traits |= traits.read(loader, [entry.iri for entry in entries if entry.kind is Kind.WORK])

    def _add(self, field: str, entry: Entry, text: Text) -> None:
        normalised = " ".join(words(text.text))
        known = self.fields[field][entry.number]
        known[normalised] = None
        if field == indexed_fields.TITLE:
            is_person = entry.kind in (Kind.AUTHOR, Kind.CHARACTER)
            self.new_names.add(entry.number, text.text, is_person=is_person)
            if is_person:
                known[" ".join(words(natural_name(text.text)))] = None
            elif entry.kind is Kind.WORK and (main_title := whole_names.main_title(text.text)):
                self.main_titles[entry.number].add(main_title)
        if field == indexed_fields.TITLE or not text.text.isdigit():
            self._texts[text.language, field == indexed_fields.TITLE].append(normalised)

    def counts(self) -> dict[str, Counter[str]]:
        """Return the weight of each word for the lexicon, by language tag."""
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for (tag, are_names), texts in self._texts.items():
            found = Counter(chain.from_iterable(map(str.split, texts)))
            counts[tag].update({word: n * NAME_WEIGHT for word, n in found.items()} if are_names else found)
        return counts

    def names(self, numbers: Numbers) -> dict[int, str]:
        """Return the words of each thing's names as one string, by the thing's number."""
        titles = self.fields[indexed_fields.TITLE]
        return {number: _SEPARATOR.join(sorted(titles.get(number, ()))) for number in numbers.tolist()}


def documents(
    catalogue: Catalogue, loader: TripleLoader, entries: list[Entry], own: OwnWords, names: Mapping[int, str]
) -> Iterator[dict[str, Any]]:
    """Yield the search document of each thing.

    `own` must have read the things, and `names` must hold the names of all that they reach, by number.
    """
    directory = catalogue.directory
    version = catalogue.version
    # These are arrays, so that NumPy does the tens of millions of lookups.
    name_by_number = np.full(len(directory.kinds), "", object)
    name_by_number[list(names)] = np.array(list(names.values()), object)
    id_by_number = np.full(len(directory.kinds), "", object)
    standings = standing.standings(directory)
    for batch in batches(entries, BATCH_SIZE):
        numbers = np.array([entry.number for entry in batch], np.int32)
        reached = reached_things(catalogue, numbers)
        linked_names = {field: _rows(found, name_by_number) for field, found in reached.items()}
        facet_values = _facet_values(directory, numbers, id_by_number)
        covers = dict(Paths(loader, {entry.iri for entry in batch}).follow(*fields.VIA_COVER))
        authors = _author_keys(directory, numbers)
        sort_keys = directory.sort_keys(numbers)

        for row, entry in enumerate(batch):
            document = _own_fields(entry, own, entry.iri in covers, sort_keys[entry.number])
            document[whole_names.FIELD] = " ".join([*_whole_names(entry, own), *authors[entry.number]])
            document["marks"] += " " + standing.marks(int(standings[entry.number]))
            document["version"] = version
            if directory.things["non_book"][entry.number]:
                document["marks"] += " " + traits.mark(traits.NON_BOOK)
            has_links = entry.kind in _FOUND_BY_LINKS
            for field in indexed_fields.SCORES:
                linked = linked_names[field][row] if has_links and field in linked_names else ()
                document[field] = _SEPARATOR.join([*own.fields[field].get(entry.number, ()), *linked])
            for facet in facets.BY_KIND.get(entry.kind, ()):
                if facet.routes and (ids := facet_values[facet.name][row]):
                    document[facet.field] = ids
                    document["marks"] += _FACET_MARKS[facet.name]
            yield with_haystack_keys(entry.id, document)


def _facet_values(directory: Directory, numbers: Numbers, id_by_number: Any) -> dict[str, list[list[str]]]:
    """Return, by facet, the IDs of each thing's values. Looked-up IDs stay in `id_by_number`."""
    reached = {
        facet.name: reduce(add, (reach(directory, numbers, route) for route in facet.routes))
        for facet in facets.ALL.values()
        if facet.routes
    }
    targets = np.unique(np.concatenate([found.indices for found in reached.values()]))
    for entry in directory.entries(targets[id_by_number[targets] == ""]):
        id_by_number[entry.number] = entry.id
    return {name: _rows(found, id_by_number) for name, found in reached.items()}


def reached_things(catalogue: Catalogue, numbers: Numbers) -> dict[str, Matrix]:
    """Return, by index field, a matrix whose rows mark what each of the things links to.

    What a thing reaches directly is left out of its distant field.
    """
    found: dict[str, Matrix] = {}
    for name, route in indexed_fields.ROUTES:
        more = reach(catalogue.directory, numbers, route)
        found[name] = found[name] + more if name in found else more
    found[indexed_fields.DISTANT] = found[indexed_fields.DISTANT] > found[indexed_fields.DIRECT]
    return found


def _rows(found: Matrix, texts: Any) -> list[list[str]]:
    """Return, for each row of a matrix, the texts of the columns that it marks."""
    columns, starts = texts[found.indices].tolist(), found.indptr.tolist()
    return [columns[start:end] for start, end in pairwise(starts)]


def _author_keys(directory: Directory, numbers: Numbers) -> dict[int, list[str]]:
    """Return the terms that stand for each work's authors, by the work's number."""
    links = directory.links_from(numbers, fields.AUTHORS)
    ids = {entry.number: entry.id for entry in directory.entries(np.unique(links["target"]))}
    keys = defaultdict(list)
    for work, author in zip(links["source"].tolist(), links["target"].tolist(), strict=True):
        if author in ids:
            keys[work].append(whole_names.author_key(ids[author]))
    return keys


def _whole_names(entry: Entry, own: OwnWords) -> set[str]:
    """Return the terms that stand for a thing's own titles and names."""
    keys = {whole_names.author_key(entry.id)} if entry.kind is Kind.AUTHOR else set()
    for name in own.fields[indexed_fields.TITLE].get(entry.number, ()):
        keys.update(*map(whole_keys, whole_names.with_and_without_article(name)))
    for name in own.main_titles.get(entry.number, ()):
        keys.update(*map(whole_names.main_title_keys, whole_names.with_and_without_article(name)))
    return keys


def _own_fields(entry: Entry, own: OwnWords, has_cover: bool, sort_keys: Sequence[str]) -> dict[str, Any]:
    """Return the fields of a document that need no links: kind, year, length, sort keys and marks."""
    marks = [HAS_COVER] if has_cover else []
    document: dict[str, Any] = {
        f"by_{language}": f"{key[:60]} {entry.id}"
        for language, key in zip(PORTAL_LANGUAGES, sort_keys, strict=True)
    }
    # Sorting is always ascending, on one field, with unknown years last.
    document["by_oldest"] = f"{5000 + entry.year if entry.year else 9999} {document['by_fi'][:16]} {entry.id}"
    document["by_newest"] = f"{5000 - entry.year if entry.year else 9999} {document['by_fi'][:16]} {entry.id}"
    if entry.year:
        document |= {"year": entry.year, facets.DECADE.field: [str(entry.year // 10 * 10)]}
        marks.append(traits.mark(traits.YEAR))
    if work_traits := own.traits.get(entry.iri):
        marks += map(traits.mark, work_traits.values)
        if work_traits.pages:
            document[facets.LENGTH.field] = [facets.length_of(work_traits.pages)]
    return document | {"kind": entry.kind.key, "marks": " ".join(marks)}
