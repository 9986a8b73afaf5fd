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
    """The query "app/stem". `$name` becomes terms with spaces between, `$name,` with commas."""
    terms = {key: [serialise(term) for term in given] for key, given in values.items()}
    return _PLACEHOLDER.sub(lambda found: f"{found[2]} ".join(terms[found[1]]), _template(name))
