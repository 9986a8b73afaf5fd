"""Plugs librarians' edits into the lower apps."""

from django.apps import AppConfig

from graph import extensions


class EditorConfig(AppConfig):
    """Registers the edits database, its crash recovery, and the hook that keeps edits through imports."""

    name = "editor"

    def ready(self) -> None:
        from editor.overrides.database import EDITS_FILE
        from editor.overrides.import_hook import keep_edits_through_import
        from editor.overrides.recovery import recover

        extensions.databases.append(EDITS_FILE)
        extensions.crash_recoveries.append(recover)
        extensions.import_hooks.append(keep_edits_through_import)
