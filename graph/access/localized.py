"""One reader's view of the catalogue during one request: things as names and links in their language."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from graph import vocabulary as v
from graph.access.loader import DATE_TERMS, LABELS, TripleLoader
from graph.catalogue import Catalogue
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from graph.models import Resource
from graph.rdf.terms import Statement, Term, Text
from graph.stores.outside import outside_store
from graph.text.labels import in_best_language, natural_name, sort_key

# About 25 MB in each worker.
MAX_KEPT = 36_000

_NAMED_LIKE_PEOPLE = (Kind.AUTHOR, Kind.CHARACTER)
_UNACCENTED = str.maketrans({"ø": "o", "æ": "ae", "ð": "d", "þ": "th", "ł": "l"})


def slug(label: str) -> str:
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
        return self.text.text

    @property
    def name(self) -> str:
        """The label as running text has it: a person's forename first."""
        return (
            natural_name(self.label) if self.entry and self.entry.kind in _NAMED_LIKE_PEOPLE else self.label
        )

    @property
    def thing(self) -> Entry:
        assert self.entry, f"{self.label} has no page"
        return self.entry


@dataclass(frozen=True)
class Fact:
    field: Field
    values: tuple[Ref, ...]


def _kept_names(catalogue: Catalogue) -> dict[tuple[str, str | int], tuple[Ref, Sequence[Statement]]]:
    return {}


class LocalizedCatalogue:
    def __init__(self, catalogue: Catalogue, language: str) -> None:
        self.catalogue = catalogue
        self.directory = catalogue.directory
        self.language = language
        self.graph = TripleLoader(catalogue.store, self.directory.aliases)
        self._refs: dict[str, Ref] = {}
        self._numbered: dict[int, Ref] = {}
        self._entries: dict[int, Entry] = {}
        self._kept = catalogue.keep(_kept_names)

    def find(self, id: str) -> Entry | None:
        """The thing with this ID, or the one that it was merged into."""
        if entry := self.directory.by_id(id):
            return entry
        if not (id.isascii() and id.isalnum()):
            return None
        heir = Resource.objects.filter(id=id).values_list("merged_into", flat=True).first()
        return self.directory.by_id(heir) if heir else None

    def prefetch(self, terms: Iterable[Term]) -> None:
        """Look up many things in one query, so that `ref` needs none."""
        wanted = {term for term in terms if isinstance(term, str) and term not in self._refs}
        if wanted := {iri for iri in wanted if not self._recall(iri)}:
            self._make_refs(wanted, self.directory.by_iris(wanted))

    def ref(self, term: Term) -> Ref:
        if isinstance(term, Text):
            return Ref(term)
        self.prefetch([term])
        return self._refs[term]

    def refs(self, terms: Iterable[Term]) -> tuple[Ref, ...]:
        """In the order of their names. Of plain texts, those in the reader's best language."""
        terms = list(terms)
        self.prefetch(terms)
        texts = in_best_language((term for term in terms if isinstance(term, Text)), self.language)
        refs = {self._refs[term] for term in terms if isinstance(term, str)} | {Ref(text) for text in texts}
        return tuple(sorted(refs, key=lambda ref: (sort_key(ref.text), ref.url)))

    def entries(self, numbers: Iterable[int]) -> list[Entry]:
        """As the directory's, but each is looked up only once."""
        wanted = [int(number) for number in numbers]
        if unread := [number for number in wanted if number not in self._entries]:
            self._entries |= {entry.number: entry for entry in self.directory.entries(unread)}
        return [self._entries[number] for number in wanted if number in self._entries]

    def listed(self, numbers: Iterable[int]) -> list[Ref]:
        """The things with these numbers in the directory, in the order given."""
        wanted = [int(number) for number in numbers]
        if unread := [
            number for number in wanted if number not in self._numbered and not self._recall(number)
        ]:
            entries = {entry.iri: entry for entry in self.entries(unread)}
            self._make_refs(set(entries), entries)
        return [self._numbered[number] for number in wanted if number in self._numbered]

    def values(self, subject: str, field: Field) -> tuple[Ref, ...]:
        return self.refs(self.graph.values(subject, *field.terms))

    def facts(self, subject: str, wanted: Sequence[Field]) -> tuple[Fact, ...]:
        """The fields that have values. The subject must have been described."""
        self.prefetch(value for field in wanted for value in self.graph.values(subject, *field.terms))
        return tuple(Fact(field, values) for field in wanted if (values := self.values(subject, field)))

    def prose(self, subject: str, field: Field) -> tuple[Text, ...]:
        return tuple(in_best_language(self.graph.texts(subject, *field.terms), self.language))

    def date(self, term: Term) -> Ref:
        """A date as the data words it, linked to its year."""
        year = self.graph.year(term)
        page = self.ref(f"{v.YEARS}{year}") if year else Ref(Text(""))
        return Ref(self.ref(term).text, page.entry, page.url)

    def url(self, entry: Entry, language: str) -> str:
        """The thing's page in another language. Its labels must have been loaded."""
        return _url(entry, self._label(entry.iri, language), language)

    def _label(self, iri: str, language: str) -> Text:
        return self._date_range(iri) or self.graph.label(iri, language)

    def _make_refs(self, iris: set[str], entries: dict[str, Entry]) -> None:
        self.graph.load(iris, DATE_TERMS)
        for iri in iris:
            label = self._label(iri, self.language)
            entry = entries.get(iri)
            self._refs[iri] = ref = Ref(label, entry, _url(entry, label, self.language) if entry else "")
            if entry:
                self._numbered[entry.number] = ref
            if entry and entry.kind is not Kind.WORK and not outside_store():
                if len(self._kept) > MAX_KEPT:
                    self._kept.clear()
                named = [(iri, term, value) for term in DATE_TERMS for value in self.graph.values(iri, term)]
                self._kept[self.language, iri] = self._kept[self.language, entry.number] = ref, named

    def _recall(self, key: str | int) -> bool:
        """The same subjects, places and authors are on page after page, and a snapshot never changes."""
        ref, named = self._kept.get((self.language, key), (None, ()))
        if ref:
            self._refs[ref.thing.iri] = self._numbered[ref.thing.number] = ref
            self.graph.adopt(ref.thing.iri, DATE_TERMS, named)
        return bool(ref)

    def _date_range(self, iri: str) -> Text | None:
        """A name for a date that has only its bounds."""
        if self.graph.values(iri, *LABELS):
            return None
        days = sorted({text.text.partition("T")[0] for text in self.graph.texts(iri, *DATE_TERMS)})
        if not days:
            return None
        first, last = days[0], days[-1]
        if first.endswith("-01-01") and last.endswith("-12-31"):
            first, last = first[:-6], last[:-6]
        return Text(first if first == last else f"{first}–{last}")
