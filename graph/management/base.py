from django.core.checks import Tags
from django.core.management.base import BaseCommand


class QuickCommand(BaseCommand):
    """A command that serves no page. Checking the URLs would load every view, and double its start."""

    requires_system_checks = [Tags.models]
