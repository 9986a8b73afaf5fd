"""Running a search through Haystack."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from haystack import connections
from haystack.query import SearchQuerySet

from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.read import Entry
from search import indexed_fields
from search.backends.base import FOLDER, EmbeddedBackend
from search.errors import reporting_faults
from search.expressions import AllOf, AnyOf, Expression, Matching, Terms, unscored
from search.facets import DECADE, Facet
from search.language.lexicon import Lexicon
from search.language.query import Query, parse
from search.ranker import Ranker
from search.selection import Choice, Selection

MAX_DECADES = 400

Counts = dict[str, list[tuple[str, int]]]


@dataclass(frozen=True)
class Found:
    count: int
    entries: list[Entry]
    # By field.
    counts: Counts


def _lexicon(catalogue: Catalogue) -> Lexicon:
    return Lexicon(catalogue.folder / FOLDER)


def _remembered(catalogue: Catalogue) -> dict[object, Counts]:
    return {}


class Searcher:
    def __init__(self, localized: LocalizedCatalogue) -> None:
        self.localized = localized
        self.lexicon = localized.catalogue.keep(_lexicon)
        self.ranker = Ranker(self.lexicon)

    def normalise(self, selection: Selection) -> Selection:
        """Let an old ID, or a heading's, stand for the thing that the index knows."""
        directory = self.localized.directory

        def known(choice: Choice) -> Choice:
            entry = directory.by_id(choice.value) if choice.facet.routes else None
            return (
                choice._replace(value=directory.entries([directory.stands_for[entry.number]])[0].id)
                if entry
                else choice
            )

        return replace(selection, choices=tuple(dict.fromkeys(map(known, selection.choices))))

    def find(self, selection: Selection, window: slice, counted: Mapping[str, int] | None = None) -> Found:
        orders = {"title": f"by_{self.localized.language}", "newest": "by_newest", "oldest": "by_oldest"}
        expression = self.ranker.expression(parse(selection.text), selection)
        return self.run(expression, window, orders.get(selection.sort), counted or {})

    def count(self, selection: Selection) -> int:
        return self.find(replace(selection, sort="relevance"), slice(0, 0)).count

    def all_ids(self, expression: Expression) -> list[str]:
        """Of every hit, in no order."""
        backend, plain = connections["default"].get_backend(), unscored(expression)
        if isinstance(backend, EmbeddedBackend):
            return [identifier.rpartition(".")[2] for identifier in backend.identifiers(plain)]
        count = self.run(plain, slice(0, 0), None, {}).count
        return [entry.id for entry in self.run(plain, slice(0, count), "by_fi", {}).entries]

    def facet_counts(
        self, selection: Selection, limits: Mapping[Facet, int]
    ) -> dict[Facet, list[tuple[str, int]]]:
        """A facet whose choices are alternatives is counted as if none of them had been made."""
        selection = replace(selection, kind=selection.kind or "work", sort="relevance")
        chosen = {choice.facet for choice in selection.choices if choice.facet.either and not choice.excluded}
        rounds = [(selection, [facet for facet in limits if facet not in chosen])]
        for facet in chosen:
            others = tuple(
                choice for choice in selection.choices if choice.facet is not facet or choice.excluded
            )
            rounds.append((replace(selection, choices=others), [facet]))
        found: dict[Facet, list[tuple[str, int]]] = {}
        for each, facets in rounds:
            counts = self._counts(
                each, {f.field: MAX_DECADES if f.field == DECADE.field else limits[f] for f in facets}
            )
            found |= {
                facet: [(str(value), n) for value, n in counts.get(facet.field, ()) if n] for facet in facets
            }
        return {facet: found[facet] for facet in limits}

    def completions(self, text: str, count: int) -> list[Entry]:
        """Things whose name or author the reader may be half-way through typing."""
        query = parse(text)
        if not query.wanted:
            return []
        *done, last = query.wanted
        fields = {
            name: indexed_fields.SCORES[name] for name in (indexed_fields.TITLE, indexed_fields.CREATORS)
        }
        begun = self.lexicon.completions(last.words[-1])
        ending = AnyOf(
            (self.ranker.matching(last, fields), *(Terms(f, begun, score / 2) for f, score in fields.items()))
        )
        whole = self.ranker.expression(Query(query.text, tuple(query.wanted)), Selection())
        parts = (*(self.ranker.matching(term, fields) for term in done), ending)
        return self.run(AllOf(parts, liked=whole.liked), slice(0, count), None, {}).entries

    def run(
        self, expression: Expression, window: slice, order: str | None, counted: Mapping[str, int]
    ) -> Found:
        if order or not window.stop:
            expression = unscored(expression)
        query = SearchQuerySet().filter(content=Matching(expression)).query
        for field, limit in counted.items():
            # Solr calls it limit, and Elasticsearch size.
            query.add_field_facet(
                field, **{"size" if "elasticsearch" in type(query).__module__ else "limit": limit}
            )
        if order:
            query.add_order_by(order)
        query.set_limits(window.start, window.stop or 1)
        with reporting_faults():
            ids = [hit.pk for hit in query.get_results()][: window.stop - window.start]
        entries = self.localized.directory.by_ids(ids)
        counts = query.get_facet_counts().get("fields", {})
        return Found(query.get_count(), [entries[id] for id in ids if id in entries], counts)

    def _counts(self, selection: Selection, limits: dict[str, int]) -> Counts:
        if selection.text or selection.is_narrowed:
            return self.find(selection, slice(0, 0), limits).counts
        # Counting over the whole catalogue is the slowest case, and its answer is a fact of the snapshot.
        remembered, key = self.localized.catalogue.keep(_remembered), (selection, *limits.items())
        if key not in remembered:
            remembered[key] = self.find(selection, slice(0, 0), limits).counts
        return remembered[key]
