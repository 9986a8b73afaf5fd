"""A base class for management commands that should start quickly."""

from django.core.checks import Tags
from django.core.management.base import BaseCommand


class QuickCommand(BaseCommand):
    """A command that skips Django's URL checks, which would load every view and double its start-up time."""

    requires_system_checks = [Tags.models]
