from django.apps import AppConfig
from django.urls import register_converter
from django.urls.converters import IntConverter


class KeyConverter(IntConverter):
    """A number that fits a database's integer."""

    regex = "[1-9][0-9]{0,8}"


class CommunityConfig(AppConfig):
    name = "community"

    def ready(self) -> None:
        register_converter(KeyConverter, "key")
