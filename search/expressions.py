"""What to find, as a tree that each backend turns into its engine's own query. No query text is parsed.

Scores are fixed, and add up: where a word matched says more about a book than how often it did.
"""

from dataclasses import dataclass
from typing import Any

from haystack.inputs import BaseInput


@dataclass(frozen=True)
class Terms:
    """Any of these terms in a field."""

    field: str
    terms: tuple[str, ...]
    score: float = 0


@dataclass(frozen=True)
class Phrase:
    field: str
    words: tuple[str, ...]
    score: float = 0


@dataclass(frozen=True)
class Between:
    field: str
    least: int
    most: int


@dataclass(frozen=True)
class AnyOf:
    parts: tuple["Expression", ...]


@dataclass(frozen=True)
class AllOf:
    """With no parts, everything. `liked` parts only add to the score."""

    parts: tuple["Expression", ...] = ()
    without: tuple["Expression", ...] = ()
    liked: tuple["Expression", ...] = ()


Expression = Terms | Phrase | Between | AnyOf | AllOf

# A search server allows 1,024 clauses in a query. Terms come in order of likelihood.
MAX_SERVER_TERMS = 12


def unscored(expression: Expression) -> Expression:
    """What matches the same documents more cheaply, for when only counts or another order are wanted."""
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
        """Haystack's Solr and Elasticsearch backends ask for Lucene's syntax."""
        return lucene(self.expression, "^=" if "solr" in type(query).__module__ else "^")


def lucene(expression: Expression, boost: str) -> str:
    def quoted(text: str) -> str:
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    match expression:
        case Terms(_, ()) | AnyOf(()):
            return "(+*:* -*:*)"
        case Terms(field, terms, score):
            kept = terms[:MAX_SERVER_TERMS] if score else terms
            return f"({field}:({' OR '.join(map(quoted, kept))}){boost}{score:g})"
        case Phrase(field, words, score):
            return f"({field}:{quoted(' '.join(words))}{boost}{score:g})"
        case Between(field, least, most):
            return f"({field}:[{least} TO {most}])"
        case AnyOf(parts):
            return "(" + " OR ".join(lucene(part, boost) for part in parts) + ")"
        case AllOf(parts, without, liked):
            clauses = [f"+{lucene(part, boost)}" for part in parts] or ["+*:*"]
            clauses += [f"-{lucene(part, boost)}" for part in without]
            if liked:  # A bare clause would be required where the server's default operator is AND.
                clauses.append("+(" + " OR ".join(["*:*", *(lucene(part, boost) for part in liked)]) + ")")
            return "(" + " ".join(clauses) + ")"
