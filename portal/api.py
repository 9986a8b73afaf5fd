"""The root of the API, which lists its routes as JSON and documents them for a browser."""

from typing import Any

from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from web.api.views import CatalogueApi

_ROUTES = {
    "works": "works",
    "authors": "authors",
    "characters": "characters",
    "series": "series-list",
    "search": "search",
    "schema": "schema",
}


@extend_schema(exclude=True)
class Root(CatalogueApi):
    """The view at `/api/v1/`, which gives the address of each main route."""

    def get(self, request: Request) -> Response:
        return Response(
            {key: request.build_absolute_uri(reverse(f"api:{name}")) for key, name in _ROUTES.items()}
        )

    @property
    def page_context(self) -> dict[str, Any]:
        """The GET operations of the OpenAPI schema, for the documentation page."""
        paths = SchemaGenerator().get_schema(public=True)["paths"]  # type: ignore[no-untyped-call]
        return {
            "operations": [
                {"path": path, **methods["get"]} for path, methods in paths.items() if "get" in methods
            ]
        }
