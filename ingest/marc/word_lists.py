"""Reads the word lists in the folder `words`, which has one file for each language.

`words/en.toml` says what each list is for. A record seldom tells which language its cataloguer wrote in, so a
list is always used in all the languages at once.
"""

import tomllib
from functools import cache
from pathlib import Path


@cache
def _lists_by_language() -> list[dict[str, list[str]]]:
    files = sorted(Path(__file__).with_name("words").glob("*.toml"))
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]


def any_of(name: str) -> str:
    """Return a regular expression that matches any entry of the named list, in any language."""
    entries = dict.fromkeys(entry for lists in _lists_by_language() for entry in lists.get(name, ()))
    if not entries:
        raise KeyError(f"No file in ingest/marc/words has the list {name!r}.")
    return f"(?:{'|'.join(entries)})"
