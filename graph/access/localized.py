"""The catalogue as one request sees it: things as names and links in the reader's language."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from graph import vocabulary as v
from graph.access.loader import DATE_TERMS, LABELS, TripleLoader
from graph.catalogue import Catalogue
from graph.directory.read import Entry
from graph.fields import ORIGINAL_LANGUAGE, Field
from graph.kinds import Kind
from graph.models import Resource
from graph.rdf.terms import Statement, Term, Text
from graph.stores.outside import outside_store
from graph.text.labels import in_best_language, natural_name, original_title, sort_key

# The size at which the cache of names is emptied. It then takes about 25 MB in each worker.
MAX_CACHED_NAMES = 36_000

_NAMED_LIKE_PEOPLE = (Kind.AUTHOR, Kind.CHARACTER)
_UNACCENTED = str.maketrans({"ø": "o", "æ": "ae", "ð": "d", "þ": "th", "ł": "l"})


def slug(label: str) -> str:
    """Return the ASCII form of a label that ends the URL of a thing's page."""
    plain = unicodedata.normalize("NFKD", label.casefold().translate(_UNACCENTED))
    return "-".join(re.findall("[a-z0-9]+", plain.encode("ascii", "ignore").decode()))[:60].rstrip("-")


def _url(entry: Entry, label: Text, language: str) -> str:
    # Not reverse(), which would take a third of the time of a page with many links.
    return f"/{language}/{entry.kind.path}/{entry.id}/{slug(label.text) or entry.kind.key}/"


@dataclass(frozen=True)
class Ref:
    """A value as a page shows it. Plain text, and a thing with no page, have no entry and no URL."""

    text: Text
    entry: Entry | None = None
    url: str = ""

    @property
    def label(self) -> str:
        """The label as it is catalogued, such as "Waltari, Mika"."""
        return self.text.text

    @property
    def name(self) -> str:
        """The label as it is written in running text, such as "Mika Waltari"."""
        return (
            natural_name(self.label) if self.entry and self.entry.kind in _NAMED_LIKE_PEOPLE else self.label
        )

    @property
    def thing(self) -> Entry:
        """The directory entry, for callers that know that the value has a page."""
        assert self.entry, f"{self.label} has no page"
        return self.entry


@dataclass(frozen=True)
class Fact:
    """A field and its values, as one row of a page's list of facts."""

    field: Field
    values: tuple[Ref, ...]


def _new_name_cache(catalogue: Catalogue) -> dict[tuple[str, str | int], tuple[Ref, Sequence[Statement]]]:
    """Make a snapshot's cache of refs and their label statements.

    A key is a language together with either an IRI or a directory number.
    """
    return {}


class LocalizedCatalogue:
    """A view of a catalogue in one language, which turns IRIs and directory numbers into `Ref`s.

    It remembers all that it has looked up, so make a new one for each request.
    """

    def __init__(self, catalogue: Catalogue, language: str) -> None:
        self.catalogue = catalogue
        self.directory = catalogue.directory
        self.language = language
        self.graph = TripleLoader(catalogue.store, self.directory.aliases)
        self._refs: dict[str, Ref] = {}
        self._refs_by_number: dict[int, Ref] = {}
        self._entries: dict[int, Entry] = {}
        self._name_cache = catalogue.cached(_new_name_cache)

    def find(self, id: str) -> Entry | None:
        """Return the thing with this ID, or the one that it was merged into."""
        if entry := self.directory.by_id(id):
            return entry
        if not (id.isascii() and id.isalnum()):
            return None
        successor = Resource.objects.filter(id=id).values_list("merged_into", flat=True).first()
        return self.directory.by_id(successor) if successor else None

    def prefetch(self, terms: Iterable[Term]) -> None:
        """Look up many things in one query, so that `ref` needs none."""
        wanted = {term for term in terms if isinstance(term, str) and term not in self._refs}
        if wanted := {iri for iri in wanted if not self._load_from_cache(iri)}:
            self._make_refs(wanted, self.directory.by_iris(wanted))

    def ref(self, term: Term) -> Ref:
        """Return the name and link of one value. Use `prefetch` or `refs` for many."""
        if isinstance(term, Text):
            return Ref(term)
        self.prefetch([term])
        return self._refs[term]

    def refs(self, terms: Iterable[Term]) -> tuple[Ref, ...]:
        """Return the refs of the values, sorted by name.

        Of the literals, only those in the reader's best language are included.
        """
        terms = list(terms)
        self.prefetch(terms)
        texts = in_best_language((term for term in terms if isinstance(term, Text)), self.language)
        refs = {self._refs[term] for term in terms if isinstance(term, str)} | {Ref(text) for text in texts}
        return tuple(sorted(refs, key=lambda ref: (sort_key(ref.text), ref.url)))

    def entries(self, numbers: Iterable[int]) -> list[Entry]:
        """Return the directory's entries for these numbers, in order, looking each up only once."""
        wanted = [int(number) for number in numbers]
        if unread := [number for number in wanted if number not in self._entries]:
            self._entries |= {entry.number: entry for entry in self.directory.entries(unread)}
        return [self._entries[number] for number in wanted if number in self._entries]

    def refs_by_number(self, numbers: Iterable[int]) -> list[Ref]:
        """Return the refs of the things with these directory numbers, in the order given."""
        wanted = [int(number) for number in numbers]
        unread = [
            number
            for number in wanted
            if number not in self._refs_by_number and not self._load_from_cache(number)
        ]
        if unread:
            entries = {entry.iri: entry for entry in self.entries(unread)}
            self._make_refs(set(entries), entries)
        return [self._refs_by_number[number] for number in wanted if number in self._refs_by_number]

    def values(self, subject: str, field: Field) -> tuple[Ref, ...]:
        """Return the refs of a subject's values for a field, which must have been loaded."""
        return self.refs(self.graph.values(subject, *field.terms))

    def facts(self, subject: str, wanted: Sequence[Field]) -> tuple[Fact, ...]:
        """Return a fact for each wanted field that has values. The subject must have been described."""
        self.prefetch(value for field in wanted for value in self.graph.values(subject, *field.terms))
        return tuple(Fact(field, values) for field in wanted if (values := self.values(subject, field)))

    def prose(self, subject: str, field: Field) -> tuple[Text, ...]:
        """Return a subject's loaded texts for a field, in the reader's best language."""
        return tuple(in_best_language(self.graph.texts(subject, *field.terms), self.language))

    def date(self, term: Term) -> Ref:
        """Return a date in the data's own words, linked to the page of its year."""
        year = self.graph.year(term)
        page = self.ref(f"{v.YEARS}{year}") if year else Ref(Text(""))
        return Ref(self.ref(term).text, page.entry, page.url)

    def url(self, entry: Entry, language: str) -> str:
        """Return the path of a thing's page in any language. Its labels must have been loaded."""
        return _url(entry, self._label(entry.iri, entry, language), language)

    def _label(self, iri: str, entry: Entry | None, language: str) -> Text:
        label = self._date_range(iri) or self.graph.label(iri, language)
        names = self.graph.texts(iri, v.NAME)
        if entry and entry.kind is Kind.WORK and label.language != language and len(names) > 1:
            originals = self.entries(self.directory.targets(entry.number, ORIGINAL_LANGUAGE))
            return original_title(names, language, (each.iri for each in originals)) or label
        return label

    def _make_refs(self, iris: set[str], entries: dict[str, Entry]) -> None:
        self.graph.load(iris, DATE_TERMS)
        for iri in iris:
            entry = entries.get(iri)
            label = self._label(iri, entry, self.language)
            self._refs[iri] = ref = Ref(label, entry, _url(entry, label, self.language) if entry else "")
            if entry:
                self._refs_by_number[entry.number] = ref
            if entry and entry.kind is not Kind.WORK and not outside_store():
                self._add_to_cache(iri, entry.number, ref)

    def _add_to_cache(self, iri: str, number: int, ref: Ref) -> None:
        """Keep a ref for later requests, since the same subjects, places and authors are on many pages."""
        if len(self._name_cache) > MAX_CACHED_NAMES:
            self._name_cache.clear()
        statements = [(iri, term, value) for term in DATE_TERMS for value in self.graph.values(iri, term)]
        self._name_cache[self.language, iri] = self._name_cache[self.language, number] = (ref, statements)

    def _load_from_cache(self, key: str | int) -> bool:
        """Take a ref from the snapshot's cache, and return whether it was there. A snapshot never changes."""
        ref, statements = self._name_cache.get((self.language, key), (None, ()))
        if ref:
            self._refs[ref.thing.iri] = self._refs_by_number[ref.thing.number] = ref
            self.graph.adopt(ref.thing.iri, DATE_TERMS, statements)
        return bool(ref)

    def _date_range(self, iri: str) -> Text | None:
        """Make a label for a date that has only its bounds. Return None for anything else."""
        if self.graph.values(iri, *LABELS):
            return None
        days = sorted({text.text.partition("T")[0] for text in self.graph.texts(iri, *DATE_TERMS)})
        if not days:
            return None
        first, last = days[0], days[-1]
        if first.endswith("-01-01") and last.endswith("-12-31"):
            first, last = first.removesuffix("-01-01"), last.removesuffix("-12-31")
        return Text(first if first == last else f"{first}–{last}")
