"""The base view and the authentication of the community's API.

Its routes take tokens and no cookies, so no other site can act as a reader.
"""

from collections.abc import Callable
from typing import Any

from django.http import Http404
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import extend_schema
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed, NotAuthenticated, NotFound, ParseError
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from community.errors import RateLimited, Refused
from community.models import Token, User
from web.api.serializers import ErrorSerializer, LanguageParameters, Serializer
from web.api.views import CatalogueApi

MAX_BODY_BYTES = 200_000


class BearerAuthentication(TokenAuthentication):
    """Authenticates a reader by the token in an `Authorization: Bearer` header."""

    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = (
            Token.objects.select_related("user")
            .filter(digest=Token.digest_of(key), user__is_active=True)
            .first()
        )
        if not token:
            raise AuthenticationFailed(_("The token no longer works."))
        return token.user, token


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    """Describes the bearer tokens in the OpenAPI document. Defining the class registers it."""

    target_class = BearerAuthentication
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


def _first_error(errors: Any) -> str:
    """Return a field's first error. A list field's errors come in a dict, by the index of the item."""
    if isinstance(errors, dict):
        errors = next(iter(errors.values()))
    return str(errors[0])


# The base of the community's API views. It reads tokens, and answers a Refused error with its status.
class CommunityApi(CatalogueApi):
    authentication_classes = [BearerAuthentication]
    parser_classes = [JSONParser]

    @property
    def viewer(self) -> User | None:
        """The token's owner, or None if the request has no token."""
        return self.request.user if isinstance(self.request.user, User) else None

    @property
    def reader(self) -> User:
        """The token's owner. Reading this answers 401 if the request has no token."""
        if not self.viewer:
            raise NotAuthenticated
        return self.viewer

    def validated_body(self, serializer: type[Serializer]) -> dict[str, Any]:
        """Return the request's JSON body as the serializer validates it, or answer 400."""
        if int(self.request.META.get("CONTENT_LENGTH") or 0) > MAX_BODY_BYTES:
            raise ParseError(f"The body is over {MAX_BODY_BYTES} bytes.")
        data = serializer(data=self.request.data)
        if not data.is_valid():
            messages = [f"{name}: {_first_error(errors)}" for name, errors in data.errors.items()]
            raise ParseError(" ".join(messages))
        return dict(data.validated_data)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, Refused):
            headers = {"Retry-After": str(exc.retry_after)} if isinstance(exc, RateLimited) else None
            return Response({"detail": str(exc)}, exc.status, headers=headers)
        return super().handle_exception(NotFound() if isinstance(exc, Http404) else exc)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        response = super().finalize_response(request, response, *args, **kwargs)
        patch_vary_headers(response, ["Authorization"])
        return response


def operation(
    name: str,
    response: Any = None,
    *,
    body: Any = None,
    status: int = 200,
    parameters: Any = LanguageParameters,
    public: bool = False,
) -> Callable[[Any], Any]:
    """Return a decorator that describes a view's method in the OpenAPI document.

    `response`, `body` and `parameters` are serializers; with no `response`, the status is 204. A `public`
    operation works without a token too.
    """
    errors = {(code, "application/json"): ErrorSerializer for code in (400, 401, 403, 404, 409, 429, 503)}
    responses: dict[Any, Any] = {(status, "application/json"): response} if response else {204: None}
    # In OpenAPI, an empty alternative makes the token optional.
    auth: Any = [{"token": []}, {}] if public else [{"token": []}]
    return extend_schema(
        operation_id=name, parameters=[parameters], request=body, responses=responses | errors, auth=auth
    )
