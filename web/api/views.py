"""The base views of the API, which handle the language, query parameters, paging and errors.

A view's docstring is published in the OpenAPI document as the description of its route.
"""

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
from web.withdrawn import find_withdrawn

ViewClass = TypeVar("ViewClass", bound=type["CatalogueApi"])


def _first_message(errors: Any) -> str:
    """Return a field's first error message. A list field has its errors by the index of the item."""
    if isinstance(errors, dict):
        return _first_message(next(iter(errors.values())))
    return str(errors[0])


# A view that validates its query parameters and reads the catalogue in the client's language.
# It has no docstring, since that would be published for every subclass that lacks its own.
class CatalogueApi(APIView):
    # The serializer that validates the query parameters, and their validated values.
    parameters: type[Serializer] = LanguageParameters
    params: dict[str, Any]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.query_params.get("lang") in ("fi", "sv", "en"):
            translation.activate(request.query_params["lang"])
        parameters = self.parameters(data=request.query_params)
        if not parameters.is_valid():
            messages = (f"{name}: {_first_message(errors)}" for name, errors in parameters.errors.items())
            raise ParseError(" ".join(messages))
        self.params = parameters.validated_data

    @cached_property
    def localized(self) -> LocalizedCatalogue:
        """The current catalogue, in the language of the request."""
        return localized_catalogue()

    def find(self, id: str, kind: Kind) -> Entry:
        """Return the thing that has this ID and kind, or raise a 404."""
        entry = self.localized.find(id)
        if entry and entry.kind is kind:
            return entry
        if (thing := find_withdrawn(self.localized, id)) and thing.kind is kind:
            reason = _("The library has withdrawn this from its catalogue.")
            raise NotFound(f"{thing.name}: {reason}" if thing.name else reason)
        raise NotFound(_("Nothing of this kind has this ID."))

    def serialise(self, serializer: type[Serializer], instance: Any, *, many: bool = False) -> Any:
        """Return an object as JSON data, with absolute URLs for this site."""
        site = self.request.build_absolute_uri("/").rstrip("/")
        return serializer(instance, many=many, context={"site": site}).data

    @property
    def window(self) -> slice:
        """The slice of all results that is on the requested page."""
        page, size = self.params["page"], self.params["page_size"]
        return slice((page - 1) * size, page * size)

    def paged(self, count: int, results: Any) -> dict[str, Any]:
        """Return the body of one page of `count` results in all. A page past the end raises a 404."""
        page, url = self.params["page"], self.request.build_absolute_uri()
        if page > 1 and self.window.start >= count:
            raise NotFound(_("There is no such page."))
        return {
            "count": count,
            "next": replace_query_param(url, "page", page + 1) if self.window.stop < count else None,
            "previous": replace_query_param(url, "page", page - 1) if page > 1 else None,
            "results": results,
        }


class ListApi(CatalogueApi):
    """A view that lists the things of one kind by name, a page at a time."""

    kind: Kind
    parameters: type[Serializer] = ListParameters

    def members(self) -> Numbers:
        """Return the numbers of the things that pass the request's filters, in any order."""
        directory = self.localized.directory
        if "iri" not in self.params:
            return directory.all(self.kind)
        entry = directory.by_iri(self.params["iri"])
        return directory.only(np.array([entry.number] if entry else [], np.int32), self.kind)

    def results(self, numbers: Numbers) -> Any:
        """Return the JSON data of the things on one page."""
        return self.serialise(RefSerializer, self.localized.refs_by_number(numbers), many=True)

    def get(self, request: Request) -> Response:
        numbers = self.localized.directory.by_name(self.members(), self.localized.language)
        return Response(self.paged(len(numbers), self.results(numbers[self.window])))


def documented(operation: str, response: Any) -> Callable[[ViewClass], ViewClass]:
    """Return a class decorator that describes a view's GET in the OpenAPI document."""

    def decorate(view: ViewClass) -> ViewClass:
        responses = {200: response} | dict.fromkeys((400, 404, 429, 503), ErrorSerializer)
        json_only = {(status, "application/json"): body for status, body in responses.items()}
        get = extend_schema(operation_id=operation, parameters=[view.parameters], responses=json_only)
        return extend_schema_view(get=get)(view)

    return decorate
