"""Runs searches through Haystack."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from haystack import connections
from haystack.query import SearchQuerySet

from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.read import Entry
from search import indexed_fields
from search.backends.base import FOLDER, EmbeddedBackend
from search.errors import translating_server_errors
from search.expressions import AllOf, AnyOf, Expression, Matching, Terms, unscored
from search.language.lexicon import Lexicon
from search.language.query import Query, parse
from search.ranker import Ranker
from search.selection import Choice, Selection

# Each value with its number of hits, by index field.
Counts = dict[str, list[tuple[str, int]]]


@dataclass(frozen=True)
class Found:
    """The answer to a search: the number of all hits, the hits asked for, and the facets' counts."""

    count: int
    entries: list[Entry]
    counts: Counts


def _open_lexicon(catalogue: Catalogue) -> Lexicon:
    return Lexicon(catalogue.folder / FOLDER)


class Searcher:
    """Searches the catalogue during one request, in the reader's language."""

    def __init__(self, localized: LocalizedCatalogue) -> None:
        self.localized = localized
        self.lexicon = localized.catalogue.cached(_open_lexicon)
        self.ranker = Ranker(self.lexicon, localized)

    def normalise(self, selection: Selection) -> Selection:
        """Return the selection with the IDs that the index knows in place of aliases' IDs."""

        def canonical(choice: Choice) -> Choice:
            entry = self.localized.directory.by_id(choice.value) if choice.facet.routes else None
            return choice._replace(value=entry.id) if entry else choice

        return replace(selection, choices=tuple(dict.fromkeys(map(canonical, selection.choices))))

    def find(self, selection: Selection, window: slice) -> Found:
        """Look up the things that match every word, the best first. A reader's search takes an `Answer`."""
        return self.run(self.ranker.expression(parse(selection.text), selection), window, None, {})

    def count(self, expression: Expression) -> int:
        """Return how many things an expression matches."""
        return self.run(expression, slice(0, 0), None, {}).count

    def all_ids(self, expression: Expression) -> list[str]:
        """Return the ID of every thing that the expression matches, in no particular order."""
        backend = connections["default"].get_backend()
        cheap = unscored(expression)
        if isinstance(backend, EmbeddedBackend):
            return [haystack_id.rpartition(".")[2] for haystack_id in backend.identifiers(cheap)]
        count = self.count(cheap)
        return [entry.id for entry in self.run(cheap, slice(0, count), "by_fi", {}).entries]

    def completions(self, text: str, count: int) -> list[Entry]:
        """Return the things whose name or author the reader may be half-way through typing."""
        query = parse(text)
        if not query.wanted:
            return []
        *earlier, last = query.wanted
        fields = {
            name: indexed_fields.SCORES[name] for name in (indexed_fields.TITLE, indexed_fields.CREATORS)
        }
        completions = self.lexicon.completions(last.words[-1])
        completed = (Terms(field, completions, score / 2) for field, score in fields.items())
        ending = AnyOf((self.ranker.matching(last, fields), *completed))
        whole = self.ranker.expression(Query(query.text, tuple(query.wanted)), Selection())
        parts = (*(self.ranker.matching(term, fields) for term in earlier), ending)
        return self.run(AllOf(parts, preferred=whole.preferred), slice(0, count), None, {}).entries

    def run(
        self, expression: Expression, window: slice, order: str | None, counted: Mapping[str, int]
    ) -> Found:
        """Run an expression, and return the hits that are within the window.

        `order` is an index field, or None for the best first. `counted` names the index fields whose values
        are to be counted, and how many values of each.
        """
        if order or not window.stop:
            expression = unscored(expression)
        query = SearchQuerySet().filter(content=Matching(expression)).query
        limit_option = "size" if "elasticsearch" in type(query).__module__ else "limit"
        for field, limit in counted.items():
            query.add_field_facet(field, **{limit_option: limit})
        if order:
            query.add_order_by(order)
        query.set_limits(window.start, window.stop or 1)
        with translating_server_errors():
            ids = [hit.pk for hit in query.get_results()][: window.stop - window.start]
        entries = self.localized.directory.by_ids(ids)
        counts = query.get_facet_counts().get("fields", {})
        return Found(query.get_count(), [entries[id] for id in ids if id in entries], counts)
