"""Queries come from `.rq` files, and values enter them only as serialised RDF terms."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from graph.rdf.terms import Term, serialise

_PLACEHOLDER = re.compile(r"\$(\w+)(,?)")


@cache
def _template(name: str) -> str:
    app, _, stem = name.partition("/")
    text = (files(app) / "queries" / f"{stem}.rq").read_text(encoding="utf-8")
    return "\n".join(line for line in text.splitlines() if not line.startswith("#"))


def query(name: str, **values: Iterable[Term]) -> str:
    """Fill in the query that "app/stem" names, from the file `app/queries/stem.rq`.

    In the file, `$name` stands for the terms of that argument with spaces between them, and `$name,` for the
    same with commas. A malformed term raises ValueError.
    """
    terms = {key: [serialise(term) for term in given] for key, given in values.items()}

    def fill(placeholder: re.Match[str]) -> str:
        argument, comma = placeholder.groups()
        return f"{comma} ".join(terms[argument])

    return _PLACEHOLDER.sub(fill, _template(name))
