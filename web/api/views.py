"""What the API's routes share: language, parameters, paging and errors."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from django.utils import translation
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.exceptions import NotFound, ParseError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.api.serializers import ErrorSerializer, LanguageParameters, ListParameters, RefSerializer, Serializer
from web.views import localized_catalogue

V = TypeVar("V", bound=type["CatalogueApi"])


def _first(faults: Any) -> str:
    """A list field's faults come by the place of the item."""
    return _first(next(iter(faults.values()))) if isinstance(faults, dict) else str(faults[0])


class CatalogueApi(APIView):
    parameters: type[Serializer] = LanguageParameters
    asked: dict[str, Any]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.query_params.get("lang") in ("fi", "sv", "en"):
            translation.activate(request.query_params["lang"])
        given = self.parameters(data=request.query_params)
        if not given.is_valid():
            raise ParseError(" ".join(f"{name}: {_first(faults)}" for name, faults in given.errors.items()))
        self.asked = given.validated_data

    @cached_property
    def localized(self) -> LocalizedCatalogue:
        return localized_catalogue()

    def find(self, id: str, kind: Kind) -> Entry:
        entry = self.localized.find(id)
        if not entry or entry.kind is not kind:
            raise NotFound(_("Nothing of this kind has this ID."))
        return entry

    def serialise(self, serializer: type[Serializer], instance: Any, *, many: bool = False) -> Any:
        site = self.request.build_absolute_uri("/").rstrip("/")
        return serializer(instance, many=many, context={"site": site}).data

    @property
    def window(self) -> slice:
        """The places on the page that was asked for."""
        page, size = self.asked["page"], self.asked["page_size"]
        return slice((page - 1) * size, page * size)

    def paged(self, count: int, results: Any) -> dict[str, Any]:
        page, url = self.asked["page"], self.request.build_absolute_uri()
        if page > 1 and self.window.start >= count:
            raise NotFound(_("There is no such page."))
        return {
            "count": count,
            "next": replace_query_param(url, "page", page + 1) if self.window.stop < count else None,
            "previous": replace_query_param(url, "page", page - 1) if page > 1 else None,
            "results": results,
        }


class ListApi(CatalogueApi):
    """The things of one kind, by name."""

    kind: Kind
    parameters: type[Serializer] = ListParameters

    def members(self) -> Numbers:
        directory = self.localized.directory
        if "iri" not in self.asked:
            return directory.all(self.kind)
        entry = directory.by_iri(self.asked["iri"])
        return directory.only(np.array([entry.number] if entry else [], np.int32), self.kind)

    def results(self, numbers: Numbers) -> Any:
        return self.serialise(RefSerializer, self.localized.listed(numbers), many=True)

    def get(self, request: Request) -> Response:
        numbers = self.localized.directory.by_name(self.members(), self.localized.language)
        return Response(self.paged(len(numbers), self.results(numbers[self.window])))


def documented(operation: str, answer: Any) -> Callable[[V], V]:
    """Describe a view's GET in the OpenAPI document."""

    def decorate(view: V) -> V:
        responses = {200: answer} | dict.fromkeys((400, 404, 429, 503), ErrorSerializer)
        json_only = {(status, "application/json"): body for status, body in responses.items()}
        get = extend_schema(operation_id=operation, parameters=[view.parameters], responses=json_only)
        return extend_schema_view(get=get)(view)

    return decorate
