from django.apps import AppConfig

from graph import extensions


class WithoutIndexes(AppConfig):
    """Installed last, it unplugs the indexes of the other apps."""

    name = "tests"

    def ready(self):
        extensions.indexes.clear()
