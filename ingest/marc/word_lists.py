"""Reads the word lists in the folder `words`, which has one file for each language.

`words/en.toml` says what each list is for. A record seldom tells which language its cataloguer wrote in, so a
list is nearly always used in all the languages at once.
"""

import tomllib
from functools import cache
from pathlib import Path


@cache
def _lists_by_language() -> list[tuple[str, dict[str, list[str]]]]:
    files = sorted(Path(__file__).with_name("words").glob("*.toml"))
    return [(file.name.partition(".")[0], tomllib.loads(file.read_text(encoding="utf-8"))) for file in files]


def any_of(name: str) -> str:
    """Return a regular expression that matches any entry of the named list, in any language."""
    entries = dict.fromkeys(entry for _, lists in _lists_by_language() for entry in lists.get(name, ()))
    if not entries:
        raise KeyError(f"No file in ingest/marc/words has the list {name!r}.")
    return f"(?:{'|'.join(entries)})"


def by_language(name: str) -> dict[str, list[str]]:
    """Return the named list of each language that has it, by the language's tag."""
    return {language: lists[name] for language, lists in _lists_by_language() if name in lists}
