"""The JSON API's recommendations and literary context of a work.

A docstring on a view or a serializer here is published in the OpenAPI schema.
"""

from types import SimpleNamespace
from typing import Any

from drf_spectacular.utils import inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from graph.kinds import Kind
from recommendations.literary_context import HEADINGS, Evidence, load_context
from recommendations.shelves import load_shelves
from recommendations.similar import pick_works, suggestions
from web.api.serializers import CardSerializer, LanguageParameters, RefSerializer, RefsField, Serializer
from web.api.views import CatalogueApi, documented

MAX_RESULTS = 100
# A client can thin the list further, as the page does.
PER_AUTHOR = 4


class LimitParameters(LanguageParameters):
    limit = serializers.IntegerField(
        min_value=1, default=10, help_text=f"More than {MAX_RESULTS} gives {MAX_RESULTS}."
    )

    def validate_limit(self, value: int) -> int:
        return min(value, MAX_RESULTS)


class LikenessSerializer(Serializer):
    field = serializers.CharField()
    text = serializers.CharField(source="__str__")
    refs = RefsField()


class SuggestionSerializer(Serializer):
    work = CardSerializer(source="card")
    score = serializers.FloatField(help_text="Between 0 and 1. Comparable only within one answer.")
    reasons = LikenessSerializer(many=True)


class RecommendationsSerializer(Serializer):
    results = SuggestionSerializer(many=True)
    picks = RefsField(help_text="What librarians recommend.")
    next_in_series = RefsField()
    by_author = RefsField()


class EvidenceSerializer(Serializer):
    text = serializers.CharField(source="__str__", help_text="The sentence, or what the catalogue states.")
    quoted_from = serializers.CharField(
        source="quote.field", allow_null=True, help_text="The field that is quoted."
    )
    language = serializers.CharField(source="quote.sentence.language", allow_null=True)
    url = serializers.SerializerMethodField()

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"source": RefSerializer()}

    def get_url(self, evidence: Evidence) -> str:
        return str(self.context["site"] + evidence.url)


class ContextItemSerializer(RefSerializer):
    year = serializers.IntegerField(source="card.year", allow_null=True)
    evidence = EvidenceSerializer()

    def ref_of(self, instance: Any) -> Any:
        return instance.card.ref


@documented("getRecommendations", RecommendationsSerializer)
class Recommendations(CatalogueApi):
    """Similar works by other authors, the best first, each with its reasons."""

    parameters = LimitParameters

    def get(self, request: Request, id: str) -> Response:
        localized, work = self.localized, self.find(id, Kind.WORK)
        picks = pick_works(localized, [work.number], self.params["limit"], per_author=PER_AUTHOR)
        shelves = load_shelves(localized, work)
        localized.refs_by_number(shelves.all)  # Loads the names for all the shelves at once.
        listed = {name: localized.refs_by_number(numbers) for name, numbers in vars(shelves).items()}
        shown = SimpleNamespace(results=suggestions(localized, picks), **listed)
        return Response(self.serialise(RecommendationsSerializer, shown))


@documented(
    "getContext", inline_serializer("Context", {name: ContextItemSerializer(many=True) for name in HEADINGS})
)
class LiteraryContext(CatalogueApi):
    """A work's place in literature. Each entry has its evidence, and `limit` is the length of each list."""

    parameters = LimitParameters

    def get(self, request: Request, id: str) -> Response:
        context = load_context(self.localized, self.find(id, Kind.WORK), self.params["limit"])
        return Response(
            {
                name: self.serialise(ContextItemSerializer, items, many=True) if items else []
                for name, items in context.lists.items()
            }
        )
