"""What to offer when a search finds nothing: another spelling, or a word to leave out."""

from dataclasses import dataclass, replace
from itertools import islice, product

from search.language.query import Query, Term, parse
from search.searcher import Searcher
from search.selection import Selection

MAX_TRIES = 8
GUESSES = 3
# Those of Finnish and Swedish that are short enough to pass for a slip.
_ENDINGS = ("n", "s", "t", "a", "ä", "in", "ia", "iä", "ta", "tä", "na", "nä")


@dataclass(frozen=True)
class Offer:
    selection: Selection
    count: int
    # What was left out.
    word: str = ""


@dataclass(frozen=True)
class Rescue:
    spelling: Offer | None = None
    dropping: tuple[Offer, ...] = ()
    unfiltered: Offer | None = None


def second_guess(searcher: Searcher, selection: Selection) -> Rescue:
    """For a search that has hits. A word that nobody knows may have matched only by its stem."""
    query = parse(selection.text)
    unknown = [term for term in query.required if not (term.literal or _is_known(searcher, term.text))]
    for text in _respellings(searcher, query, unknown)[:1] if unknown else ():
        if count := searcher.count(changed := replace(selection, text=text)):
            return Rescue(Offer(changed, count))
    return Rescue()


def _is_known(searcher: Searcher, word: str) -> bool:
    """No dictionary has "Waltarin" or "Janssons", and neither is a typo."""
    stems = (word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending))
    return searcher.lexicon.knows(word) or any(searcher.lexicon.has(stem) for stem in stems)


def rescue(searcher: Searcher, selection: Selection) -> Rescue:
    query = parse(selection.text)

    def offer(changed: Selection, word: str = "") -> Offer | None:
        count = searcher.count(changed)
        return Offer(changed, count, word) if count else None

    def alone(term: Term) -> int:
        asked = searcher.ranker.expression(Query(term.text, (term,)), Selection(covers=selection.covers))
        return searcher.run(asked, slice(0, 0), None, {}).count

    counts = {term: alone(term) for term in query.required[: 2 * MAX_TRIES]}
    unknown = [term for term, count in counts.items() if not count]
    if len(unknown) > 1:
        dropped = [unknown] if len(unknown) < len(query.required) else []
    else:
        suspects = unknown or [
            *(term for term in query.terms if term.excluded),
            *sorted(counts, key=counts.__getitem__),
        ]
        dropped = [[term] for term in suspects[:MAX_TRIES] if term.excluded or len(query.required) > 1]
    dropping = (
        offer(
            replace(selection, text=query.replacing(dict.fromkeys(terms, ""))),
            ", ".join("-" * t.excluded + t.text for t in terms),
        )
        for terms in dropped
    )
    unfiltered = offer(selection.widened()) if selection.is_narrowed and selection.text else None
    # A typo can be a real word: then try the rarest ones, one at a time.
    doubtful = [unknown] if unknown else [[term] for term in sorted(counts, key=counts.__getitem__)[:2]]
    respelled = (
        offer(replace(selection, text=text))
        for terms in doubtful
        for text in _respellings(searcher, query, terms)
    )
    return Rescue(
        None if unfiltered else next(filter(None, respelled), None), tuple(filter(None, dropping)), unfiltered
    )


def _respellings(searcher: Searcher, query: Query, terms: list[Term]) -> list[str]:
    if len(terms) > 4 or any(term.literal for term in terms):
        return []
    guesses = product(*(searcher.lexicon.corrections(term.text)[:GUESSES] for term in terms))
    return [query.replacing(dict(zip(terms, guess, strict=True))) for guess in islice(guesses, MAX_TRIES)]
