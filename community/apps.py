"""Plugs readers' tags, ratings and comments into search and the API."""

from collections.abc import Collection
from typing import Any

from django.apps import AppConfig
from django.urls import register_converter
from django.urls.converters import IntConverter

from graph import extensions


class KeyConverter(IntConverter):
    """A number that fits a database's integer."""

    regex = "[1-9][0-9]{0,8}"


class CommunityConfig(AppConfig):
    name = "community"

    def ready(self) -> None:
        register_converter(KeyConverter, "key")
        extensions.search_annotations.append(_matching_tags)
        extensions.work_api_fields.append(_work_fields)


def _matching_tags(forms: Collection[str]) -> dict[str, extensions.Annotation]:
    from community.tags.queries import annotations

    return annotations(forms)


def _work_fields() -> dict[str, Any]:
    from community.api.serializers import work_fields

    return work_fields()
