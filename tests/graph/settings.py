"""For the commands that tests of the store run. The other indexes take most of an import's time."""

from portal.settings import *  # noqa: F403

INSTALLED_APPS = [*INSTALLED_APPS, "tests.graph.without_indexes.WithoutIndexes"]  # noqa: F405
