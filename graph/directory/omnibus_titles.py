"""Tells an omnibus by its title, for catalogues that do not say which of their works are derived."""

import re
import tomllib
from functools import cache
from pathlib import Path

# Only the start of a longer title is looked at.
MAX_TITLE_LENGTH = 300


def is_omnibus_title(title: str) -> bool:
    """Return whether a title names several works in one, as "Animal Farm / 1984" and "Boxed Set" do."""
    return bool(_pattern().search(title[:MAX_TITLE_LENGTH]))


@cache
def _pattern() -> re.Pattern[str]:
    by_language = tomllib.loads((Path(__file__).parent / "data" / "omnibus_titles.toml").read_text("utf-8"))
    return re.compile("|".join(each for patterns in by_language.values() for each in patterns), re.IGNORECASE)
