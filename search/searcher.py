"""Runs searches through Haystack."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from haystack import connections
from haystack.query import SearchQuerySet

from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.read import Entry
from graph.kinds import Kind
from search import indexed_fields
from search.backends.base import FOLDER, EmbeddedBackend
from search.errors import translating_server_errors
from search.expressions import AllOf, AnyOf, Expression, Matching, Terms, unscored
from search.facets import DECADE, Facet
from search.language.lexicon import Lexicon
from search.language.query import Query, parse
from search.ranker import Ranker
from search.selection import NON_BOOKS, Choice, Selection

MAX_DECADES = 400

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


def _has_non_books(catalogue: Catalogue) -> bool:
    return bool(catalogue.directory.things["non_book"].any())


def _new_count_cache(catalogue: Catalogue) -> dict[object, Counts]:
    return {}


class Searcher:
    """Searches the catalogue during one request, in the reader's language."""

    def __init__(self, localized: LocalizedCatalogue) -> None:
        self.localized = localized
        self.lexicon = localized.catalogue.cached(_open_lexicon)
        self.ranker = Ranker(self.lexicon)

    def normalise(self, selection: Selection) -> Selection:
        """Return the selection with the IDs that the index knows in place of aliases' and headings' IDs."""
        directory = self.localized.directory

        def canonical(choice: Choice) -> Choice:
            entry = directory.by_id(choice.value) if choice.facet.routes else None
            if not entry:
                return choice
            concept = directory.entries([directory.matched_concept[entry.number]])[0]
            return choice._replace(value=concept.id)

        return replace(selection, choices=tuple(dict.fromkeys(map(canonical, selection.choices))))

    def find(self, selection: Selection, window: slice, counted: Mapping[str, int] | None = None) -> Found:
        """Run a search, and return the hits that are within the window.

        `counted` names the index fields whose values are to be counted, and how many values of each.
        """
        orders = {"title": f"by_{self.localized.language}", "newest": "by_newest", "oldest": "by_oldest"}
        expression = self.ranker.expression(parse(selection.text), selection)
        return self.run(expression, window, orders.get(selection.sort), counted or {})

    def count(self, selection: Selection) -> int:
        """Return how many hits a search has."""
        return self.find(replace(selection, sort="relevance"), slice(0, 0)).count

    def non_books(self, selection: Selection) -> tuple[Selection, int]:
        """Return the search for the non-books that a selection hides, and its number of hits."""
        only = replace(selection, choices=(*selection.choices, NON_BOOKS))
        may_have_any = selection.hides_non_books and selection.kind in ("", Kind.WORK.key)
        is_worth_asking = may_have_any and self.localized.catalogue.cached(_has_non_books)
        return only, self.count(only) if is_worth_asking else 0

    def all_ids(self, expression: Expression) -> list[str]:
        """Return the ID of every thing that the expression matches, in no particular order."""
        backend = connections["default"].get_backend()
        cheap = unscored(expression)
        if isinstance(backend, EmbeddedBackend):
            return [haystack_id.rpartition(".")[2] for haystack_id in backend.identifiers(cheap)]
        count = self.run(cheap, slice(0, 0), None, {}).count
        return [entry.id for entry in self.run(cheap, slice(0, count), "by_fi", {}).entries]

    def facet_counts(
        self, selection: Selection, limits: Mapping[Facet, int]
    ) -> dict[Facet, list[tuple[str, int]]]:
        """Return the commonest values of each facet with their counts, at most `limits` of each.

        A facet whose choices are alternatives is counted as if none of them had been made, so that the
        other alternatives stay on offer. Decades are counted up to `MAX_DECADES`, whatever their limit.
        """
        selection = replace(selection, kind=selection.kind or "work", sort="relevance")
        chosen = {choice.facet for choice in selection.choices if choice.facet.any_of and not choice.excluded}
        searches = [(selection, [facet for facet in limits if facet not in chosen])]
        for facet in chosen:
            others = tuple(
                choice for choice in selection.choices if choice.facet is not facet or choice.excluded
            )
            searches.append((replace(selection, choices=others), [facet]))
        found: dict[Facet, list[tuple[str, int]]] = {}
        for search, facets in searches:
            sizes = {facet.field: limits[facet] for facet in facets}
            if DECADE.field in sizes:
                sizes[DECADE.field] = MAX_DECADES
            counts = self._counts(search, sizes)
            for facet in facets:
                found[facet] = [(str(value), count) for value, count in counts.get(facet.field, ()) if count]
        return {facet: found[facet] for facet in limits}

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
        """Run an expression, as `find` does. `order` is an index field, or None for the best first."""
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

    def _counts(self, selection: Selection, limits: dict[str, int]) -> Counts:
        if selection.text or selection.is_narrowed:
            return self.find(selection, slice(0, 0), limits).counts
        # Counting over the whole catalogue is the slowest case, and its answer holds for the snapshot.
        cache = self.localized.catalogue.cached(_new_count_cache)
        key = (selection, *limits.items())
        if key not in cache:
            cache[key] = self.find(selection, slice(0, 0), limits).counts
        return cache[key]
