"""Matches names against the lists of regular expressions in the folder `data`."""

import re
import tomllib
from functools import cache
from pathlib import Path

# Only the start of a longer name is looked at.
MAX_NAME_LENGTH = 300


def matches(list_name: str, name: str) -> bool:
    """Return whether an expression of any language in a list is found in the name."""
    return bool(_pattern(list_name).search(name[:MAX_NAME_LENGTH]))


@cache
def _pattern(list_name: str) -> re.Pattern[str]:
    by_language = tomllib.loads((Path(__file__).parent / "data" / f"{list_name}.toml").read_text("utf-8"))
    return re.compile("|".join(each for patterns in by_language.values() for each in patterns), re.IGNORECASE)
