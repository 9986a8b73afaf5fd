"""Compile the translations when the package is built, so that installing needs no gettext."""

from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Hook(BuildHookInterface):
    """The Hatch build hook that compiles the translations, and puts the assets into a wheel."""

    def initialize(self, version, build_data):
        root = Path(self.root)
        for source in root.glob("locale/*/LC_MESSAGES/*.po"):
            with source.open("rb") as po, source.with_suffix(".mo").open("wb") as mo:
                write_mo(mo, read_po(po))
        # In a checkout these lie at the top. In a wheel they have to be inside a package.
        if version != "editable":
            for name in ("locale", "static", "templates"):
                build_data["force_include"][str(root / name)] = f"portal/{name}"
