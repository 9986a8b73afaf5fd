"""The app's configuration, which plugs readers' tags, shelves and comments into lists, search and the API."""

from collections.abc import Collection
from typing import Any

from django.apps import AppConfig
from django.urls import register_converter
from django.urls.converters import IntConverter

from graph import extensions


class KeyConverter(IntConverter):
    """The `<key:...>` of a URL route: a positive number that fits a database's integer column."""

    regex = "[1-9][0-9]{0,8}"


class CommunityConfig(AppConfig):
    """Registers the `key` URL converter, and fills the community's extension points."""

    name = "community"

    def ready(self) -> None:
        register_converter(KeyConverter, "key")
        extensions.search_annotations.append(_matching_tags)
        extensions.reader_counts.append(_reader_counts)
        extensions.work_api_fields.append(_work_fields)


# These import late, because models cannot be imported while the apps are still loading.
def _matching_tags(forms: Collection[str]) -> dict[str, extensions.Annotation]:
    from community.tags.queries import annotations

    return annotations(forms)


def _reader_counts() -> dict[str, int]:
    from community.shelves.interest import reader_counts

    return reader_counts()


def _work_fields() -> dict[str, Any]:
    from community.api.serializers import work_fields

    return work_fields()
