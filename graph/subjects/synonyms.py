"""The headings that two vocabularies word quite differently. They are listed in `synonyms.toml`."""

import tomllib
from functools import cache
from pathlib import Path


@cache
def _synonyms() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("synonyms.toml").read_text(encoding="utf-8"))


def synonym_of(heading: str) -> str:
    """Return YSO's English label for a Library of Congress heading, or "" if none is listed."""
    return _synonyms().get(heading, "")
