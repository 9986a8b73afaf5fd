from django.conf import settings
from django.core.management import call_command

from graph.datafolder import locked


def migrate() -> None:
    """Bring the database up to date. Commands that start together take turns."""
    with locked(settings.DATA_DIR / "migrate.lock"):
        call_command("migrate", interactive=False, verbosity=0)
