"""Plugs the `tarinasto` command into the lower apps."""

from django.apps import AppConfig

from graph import extensions


class PortalConfig(AppConfig):
    """The top app. It tells the others which module runs a command in the background."""

    name = "portal"

    def ready(self) -> None:
        from portal import cli

        extensions.command_module = cli.__name__
