"""Search queries as trees, which each backend turns into its engine's own query without parsing any text.

Scores are fixed, and add up: where a word matched says more about a book than how often it did.
"""

from dataclasses import dataclass
from typing import Any

from haystack.inputs import BaseInput


@dataclass(frozen=True)
class Terms:
    """Matches a document that has any of the terms in a field."""

    field: str
    terms: tuple[str, ...]
    score: float = 0


@dataclass(frozen=True)
class Phrase:
    """Matches a document that has the words in a field, one after another."""

    field: str
    words: tuple[str, ...]
    score: float = 0


@dataclass(frozen=True)
class Between:
    """Matches a document whose integer field is within the range, both ends included."""

    field: str
    low: int
    high: int


@dataclass(frozen=True)
class AnyOf:
    """Matches a document that matches any of the parts. With no parts, it matches nothing."""

    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class AllOf:
    """Matches a document that matches all of `parts` and none of `without`.

    With no parts, every document passes. The `preferred` expressions only add to the score.
    """

    parts: tuple["Expression", ...] = ()
    without: tuple["Expression", ...] = ()
    preferred: tuple["Expression", ...] = ()


Expression = Terms | Phrase | Between | AnyOf | AllOf

# A search server allows 1,024 clauses in a query. Terms come in order of likelihood.
MAX_SERVER_TERMS = 12


def unscored(expression: Expression) -> Expression:
    """Return a cheaper expression that matches the same documents, for when scores are not needed."""
    match expression:
        case AllOf(parts, without, _):
            return AllOf(tuple(map(unscored, parts)), tuple(map(unscored, without)))
        case AnyOf(parts):
            terms: dict[str, dict[str, None]] = {}
            for part in parts:
                if isinstance(part, Terms):
                    terms.setdefault(part.field, {}).update(dict.fromkeys(part.terms))
            others = (unscored(part) for part in parts if not isinstance(part, Terms))
            return AnyOf((*(Terms(field, tuple(found), 1) for field, found in terms.items()), *others))
    return expression


class Matching(BaseInput):  # type: ignore[misc]
    """An expression as a Haystack input: `SearchQuerySet().filter(content=Matching(expression))`."""

    input_type_name = "raw"
    post_process = False

    def __init__(self, expression: Expression) -> None:
        super().__init__("")
        self.expression = expression

    def __deepcopy__(self, memo: object) -> "Matching":
        return self  # Haystack copies its filters at every step, and this cannot change.

    def prepare(self, query: Any) -> str:
        """Return the expression in Lucene's syntax, for Haystack's Solr and Elasticsearch backends."""
        return lucene(self.expression, "^=" if "solr" in type(query).__module__ else "^")


def lucene(expression: Expression, boost: str) -> str:
    """Return the expression in Lucene's query syntax. `boost` is the operator that gives a score."""

    def quoted(text: str) -> str:
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    match expression:
        case Terms(_, ()) | AnyOf(()):
            return "(+*:* -*:*)"
        case Terms(field, terms, score):
            sent = terms[:MAX_SERVER_TERMS] if score else terms
            return f"({field}:({' OR '.join(map(quoted, sent))}){boost}{score:g})"
        case Phrase(field, words, score):
            return f"({field}:{quoted(' '.join(words))}{boost}{score:g})"
        case Between(field, low, high):
            return f"({field}:[{low} TO {high}])"
        case AnyOf(parts):
            return "(" + " OR ".join(lucene(part, boost) for part in parts) + ")"
        case AllOf(parts, without, preferred):
            clauses = [f"+{lucene(part, boost)}" for part in parts] or ["+*:*"]
            clauses += [f"-{lucene(part, boost)}" for part in without]
            if preferred:  # A bare clause would be required where the server's default operator is AND.
                clauses.append(
                    "+(" + " OR ".join(["*:*", *(lucene(part, boost) for part in preferred)]) + ")"
                )
            return "(" + " ".join(clauses) + ")"
