"""Suggests other searches when one finds nothing: another spelling, fewer words, or no filters."""

from dataclasses import dataclass, replace
from itertools import islice, product

from search.answer import Answer
from search.language.query import Query, Term
from search.searcher import Searcher
from search.selection import Selection

MAX_TRIES = 8
GUESSES_PER_WORD = 3
# Finnish and Swedish inflectional endings that are short enough to be mistaken for a typo.
_ENDINGS = ("n", "s", "t", "a", "ä", "in", "ia", "iä", "ta", "tä", "na", "nä")


@dataclass(frozen=True)
class Offer:
    """A changed search to suggest to the reader, and how many hits it has."""

    selection: Selection
    count: int
    # The words that were left out, if any.
    word: str = ""


@dataclass(frozen=True)
class SearchSuggestions:
    """The searches to suggest: with another spelling, with words left out, and without the filters."""

    spelling: Offer | None = None
    dropping: tuple[Offer, ...] = ()
    unfiltered: Offer | None = None


def suggest_spelling(answer: Answer) -> SearchSuggestions:
    """Suggest another spelling for a search that has hits, if one of its words is unknown.

    Such a word may be a typo that matched only by its stem.
    """
    searcher, selection, query = answer.searcher, answer.selection, answer.understanding.query
    if answer.understanding.is_long:
        return SearchSuggestions()
    unknown = [term for term in query.required if not (term.literal or _is_known(searcher, term.text))]
    if unknown and (respellings := _respellings(searcher, query, unknown)):
        changed = replace(selection, text=respellings[0])
        if count := Answer(searcher, changed, answer.match).count(changed):
            return SearchSuggestions(Offer(changed, count))
    return SearchSuggestions()


def _is_known(searcher: Searcher, word: str) -> bool:
    """Return whether a word is in the catalogue or a dictionary, perhaps with a short ending.

    No dictionary has "Waltarin" or "Janssons", and neither is a typo.
    """
    stems = (word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending))
    return searcher.lexicon.knows(word) or any(searcher.lexicon.has(stem) for stem in stems)


def suggest_searches(answer: Answer) -> SearchSuggestions:
    """Suggest searches that have hits, for one that has none."""
    searcher, selection, query = answer.searcher, answer.selection, answer.understanding.query

    if answer.understanding.is_long:
        return SearchSuggestions()

    def offer(changed: Selection, word: str = "") -> Offer | None:
        count = Answer(searcher, changed, answer.match).count(changed)
        return Offer(changed, count, word) if count else None

    def count_alone(term: Term) -> int:
        expression = searcher.ranker.expression(Query(term.text, (term,)), Selection(covers=selection.covers))
        return searcher.count(expression)

    counts = {term: count_alone(term) for term in query.required[: 2 * MAX_TRIES]}
    unknown = [term for term, count in counts.items() if not count]
    rarest_first = sorted(counts, key=counts.__getitem__)

    dropping = []
    for terms in _droppable(query, unknown, rarest_first):
        text = query.replacing(dict.fromkeys(terms, ""))
        dropped = ", ".join(f"-{term.text}" if term.excluded else term.text for term in terms)
        if found := offer(replace(selection, text=text), dropped):
            dropping.append(found)

    if selection.is_narrowed and selection.text and (unfiltered := offer(selection.widened())):
        return SearchSuggestions(dropping=tuple(dropping), unfiltered=unfiltered)

    # A typo can be a real word: then try the rarest ones, one at a time.
    doubtful = [unknown] if unknown else [[term] for term in rarest_first[:2]]
    for terms in doubtful:
        for text in _respellings(searcher, query, terms):
            if spelling := offer(replace(selection, text=text)):
                return SearchSuggestions(spelling, tuple(dropping))
    return SearchSuggestions(dropping=tuple(dropping))


def _droppable(query: Query, unknown: list[Term], rarest_first: list[Term]) -> list[list[Term]]:
    """Return the groups of terms that are worth leaving out. None leaves the query without a word."""
    if len(unknown) > 1:
        return [unknown] if len(unknown) < len(query.required) else []
    excluded = [term for term in query.terms if term.excluded]
    suspects = unknown or [*excluded, *rarest_first]
    return [[term] for term in suspects[:MAX_TRIES] if term.excluded or len(query.required) > 1]


def _respellings(searcher: Searcher, query: Query, terms: list[Term]) -> list[str]:
    """Return the query's text with the terms corrected in different ways, the likeliest first."""
    if len(terms) > 4 or any(term.literal for term in terms):
        return []
    guesses = product(*(searcher.lexicon.corrections(term.text)[:GUESSES_PER_WORD] for term in terms))
    return [query.replacing(dict(zip(terms, guess, strict=True))) for guess in islice(guesses, MAX_TRIES)]
