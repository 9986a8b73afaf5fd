"""The API's search route. The view's docstring is published in its schema."""

from collections.abc import Iterable
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from django.utils.http import urlencode
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from search import facets, panel
from search.answer import Answer, Match, Step, filter_selection
from search.no_results import suggest_searches, suggest_spelling
from search.results import hits
from search.searcher import Searcher
from search.selection import AS_TYPED, CHOICE_PATTERN, KINDS, MAX_CHOICES, MAX_DEPTH, SORTS, Choice, Selection
from search.understanding import Filter, Understanding
from search.understanding import Reason as LeadingReason
from web.api.serializers import (
    CardSerializer,
    PageParameters,
    RefSerializer,
    RefsField,
    Serializer,
    list_schema,
)
from web.api.views import CatalogueApi, documented


class SearchParameters(PageParameters):
    """The query parameters of a search, with one for each facet."""

    q = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text='Words, "quoted phrases", -exclusions and ISBNs. The first 2,000 characters are read.',
    )
    match = serializers.ChoiceField(
        [each.value for each in Match],
        default=Match.ALL.value,
        help_text="`all` wants every word. `best` answers as the search page does.",
    )
    spelling = serializers.ChoiceField(
        [AS_TYPED], required=False, help_text="With `match=best`, `typed` turns corrections off."
    )
    kind = serializers.ChoiceField(list(KINDS), required=False, allow_blank=True)
    sort = serializers.ChoiceField([*SORTS, "year", "-year"], required=False)
    year_from = serializers.IntegerField(required=False, min_value=-9999, max_value=9999)
    year_to = serializers.IntegerField(required=False, min_value=-9999, max_value=9999)
    facet_size = serializers.IntegerField(
        default=10,
        min_value=0,
        max_value=panel.MAX_SHOWN,
        help_text="Values of each facet; 0 for no facets.",
    )

    def get_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = super().get_fields()
        fields["q"].validators.clear()  # Any text is a valid query, even with a null character.
        names = facets.ALL.keys() - {facets.DECADE.name, facets.COVER.name}
        # Fields are slow to make, and a request needs only those that it uses.
        for name in names & set(getattr(self, "initial_data", names)):
            fields[name] = serializers.ListField(
                child=serializers.RegexField(f"^{CHOICE_PATTERN}$"),
                required=False,
                max_length=MAX_CHOICES,
                help_text="The id of a value of this facet; with a leading -, leave it out.",
            )
        # The facets come last in the schema.
        return dict(sorted(fields.items(), key=lambda pair: (pair[0] in facets.ALL, pair[0])))


# Writes a `search.reasons.Reason`.
class ReasonSerializer(Serializer):
    field = serializers.CharField()
    text = serializers.CharField(source="__str__")
    refs = RefsField(source="trail")
    broader = RefSerializer(allow_null=True)


class HitSerializer(CardSerializer):
    matched = ReasonSerializer(many=True, help_text="Why it matched.")
    step = serializers.ChoiceField([each.value for each in Step], help_text="The step that found it.")


# Writes a `search.understanding.Filter`.
class UnderstoodFilterSerializer(Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    typed = serializers.CharField(help_text="The words of the query that it stands for.")
    parameters = serializers.SerializerMethodField(help_text="The same filter as a query string.")
    without = serializers.CharField(source="text_without", help_text="The query without this filter.")

    def get_parameters(self, found: Filter) -> str:
        return urlencode(filter_selection(found).parameters)


# Writes a `search.understanding.Correction`.
class CorrectionSerializer(Serializer):
    typed = serializers.CharField()
    used = serializers.CharField()


# Writes a `search.understanding.Leading`.
class LeadingSerializer(Serializer):
    reason = serializers.ChoiceField([each.value for each in LeadingReason])
    label = serializers.CharField()  # type: ignore[assignment]


# Writes a `search.understanding.Understanding`.
class UnderstoodSerializer(Serializer):
    words = serializers.SerializerMethodField(help_text="The words and phrases that were searched for.")
    excluded = serializers.SerializerMethodField(help_text="The words and phrases that no hit may have.")
    filters = UnderstoodFilterSerializer(many=True)
    corrections = CorrectionSerializer(many=True)
    leading = LeadingSerializer(allow_null=True, help_text="How the query names works outright.")
    is_description = serializers.BooleanField(help_text="Whether it describes a book instead of naming one.")

    def get_words(self, understanding: Understanding) -> list[str]:
        return list(dict.fromkeys(term.text for term in understanding.query.required))

    def get_excluded(self, understanding: Understanding) -> list[str]:
        return [term.text for term in understanding.query.terms if term.excluded]


# Only describes the schema. `_facet_value_json` writes the values.
class FacetValueSerializer(Serializer):
    id = serializers.CharField()
    iri = serializers.CharField(source="ref.entry.iri", allow_null=True)
    label = serializers.CharField(source="ref.label")  # type: ignore[assignment]
    count = serializers.IntegerField()
    selected = serializers.BooleanField(source="chosen")
    depth = serializers.IntegerField(help_text="How far it is nested under the values before it.")


# Writes a `search.no_results.Offer` to leave out a word.
class DropSerializer(Serializer):
    word = serializers.CharField()
    q = serializers.CharField(source="selection.text")
    count = serializers.IntegerField()


class FormatFacetNegotiation(DefaultContentNegotiation):
    """Lets the parameter `format` be a facet's, except where it names a renderer, as in `format=json`."""

    def filter_renderers(self, renderers: Iterable[BaseRenderer], format: str) -> list[BaseRenderer]:
        return [renderer for renderer in renderers if renderer.format == format] or list(renderers)


@documented(
    "search",
    list_schema(
        "SearchResults",
        HitSerializer,
        facets=serializers.DictField(child=FacetValueSerializer(many=True)),
        suggestion=serializers.CharField(allow_null=True, help_text="A spelling that finds something."),
        drop=DropSerializer(many=True, help_text="Words without which something is found."),
        understood=UnderstoodSerializer(
            required=False, help_text="With `match=best`, how the query was read."
        ),
        cut=serializers.BooleanField(
            help_text="Whether the end of the query was over a limit, and left out."
        ),
    ),
)
class SearchApi(CatalogueApi):
    """Things of every kind, the best match first. Facets count works, or people with kind=author."""

    parameters = SearchParameters
    content_negotiation_class = FormatFacetNegotiation

    def get(self, request: Request) -> Response:
        if self.window.stop > MAX_DEPTH:
            raise NotFound(_("Only the first 10,000 results can be paged through. Narrow the search."))
        searcher = Searcher(self.localized)
        rendering = Choice(facets.FORMAT, request.accepted_renderer.format)
        selection = searcher.normalise(Selection.from_query(request.query_params).without(rendering))
        match = Match(self.params["match"])
        answer = Answer(searcher, replace(selection, prefers_books=match is Match.BEST), match)
        found = answer.page(answer.selection, self.window)
        results = [
            SimpleNamespace(
                **vars(hit.card),
                year=hit.card.year,
                picture=hit.card.picture,
                matched=hit.reasons,
                step=hit.step,
            )
            for hit in hits(answer, found.steps)
        ]
        body = self.paged(found.count, self.serialise(HitSerializer, results, many=True))
        if self.window.stop + self.params["page_size"] > MAX_DEPTH:
            body["next"] = None
        size = self.params["facet_size"]
        groups = panel.groups(answer, size) if size and selection.facets else []
        spelling = suggest_spelling(answer, found.count)
        dropping = () if found.count else suggest_searches(answer).dropping
        if match is Match.BEST:
            body["understood"] = self.serialise(UnderstoodSerializer, answer.understanding)
        return Response(
            body
            | {
                "facets": {
                    group.facet.name: [_facet_value_json(value) for value in group.values] for group in groups
                },
                "suggestion": spelling and spelling.selection.text,
                "drop": self.serialise(DropSerializer, dropping, many=True),
                "cut": answer.is_cut,
            }
        )


def _facet_value_json(value: panel.Value) -> dict[str, Any]:
    """Return the JSON that FacetValueSerializer describes, at a tenth of that serializer's cost."""
    return {
        "id": value.id,
        "iri": value.ref.entry and value.ref.entry.iri,
        "label": value.ref.label,
        "count": value.count,
        "selected": value.chosen,
        "depth": value.depth,
    }
