"""The released name of `editor.overrides.import_hook.keep_edits_through_import`."""

from editor.overrides.import_hook import keep_edits_through_import as shield

__all__ = ["shield"]
