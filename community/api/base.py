"""The community's routes take tokens and no cookies, so no other site can act as a reader."""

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

from community.errors import Refused, TooFast
from community.models import Token, User
from web.api.serializers import ErrorSerializer, LanguageParameters, Serializer
from web.api.views import CatalogueApi

MAX_BYTES = 200_000


class Bearer(TokenAuthentication):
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
    target_class = Bearer
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class CommunityApi(CatalogueApi):
    authentication_classes = [Bearer]
    parser_classes = [JSONParser]

    @property
    def viewer(self) -> User | None:
        return self.request.user if isinstance(self.request.user, User) else None

    @property
    def reader(self) -> User:
        if not self.viewer:
            raise NotAuthenticated
        return self.viewer

    def given(self, serializer: type[Serializer]) -> dict[str, Any]:
        if int(self.request.META.get("CONTENT_LENGTH") or 0) > MAX_BYTES:
            raise ParseError(f"The body is over {MAX_BYTES} bytes.")
        data = serializer(data=self.request.data)
        if not data.is_valid():
            faults = {
                name: next(iter(found.values()))[0] if isinstance(found, dict) else found[0]
                for name, found in data.errors.items()
            }
            raise ParseError(" ".join(f"{name}: {fault}" for name, fault in faults.items()))
        return dict(data.validated_data)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, Refused):
            headers = {"Retry-After": str(exc.wait)} if isinstance(exc, TooFast) else None
            return Response({"detail": str(exc)}, exc.status, headers=headers)
        return super().handle_exception(NotFound() if isinstance(exc, Http404) else exc)

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        response = super().finalize_response(request, response, *args, **kwargs)
        patch_vary_headers(response, ["Authorization"])
        return response


def operation(
    name: str,
    answer: Any = None,
    *,
    body: Any = None,
    status: int = 200,
    asks: Any = LanguageParameters,
    public: bool = False,
) -> Callable[[Any], Any]:
    """Describe a method in the OpenAPI document."""
    errors = {(code, "application/json"): ErrorSerializer for code in (400, 401, 403, 404, 409, 429, 503)}
    responses: dict[Any, Any] = {(status, "application/json"): answer} if answer else {204: None}
    auth: Any = [{"token": []}, *([{}] if public else [])]
    return extend_schema(
        operation_id=name, parameters=[asks], request=body, responses=responses | errors, auth=auth
    )
