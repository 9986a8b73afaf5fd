"""For commands that tests of the store run. The other indexes take most of an import's time."""

from portal.settings import *  # noqa: F403

DERIVED_INDEXES = []
