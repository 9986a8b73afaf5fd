"""Suggests other searches when one finds nothing: another spelling, fewer words, or no filters."""

from dataclasses import dataclass, replace

from search.answer import Answer, Match
from search.language.query import Query, Term
from search.selection import Selection
from search.understanding import understand

MAX_TRIES = 8


@dataclass(frozen=True)
class Offer:
    """A changed search to suggest to the reader, and how many hits it has."""

    selection: Selection
    count: int
    # The words that were left out, if any.
    word: str = ""


@dataclass(frozen=True)
class SearchSuggestions:
    """The searches to suggest: with words left out, and without the facet choices."""

    dropping: tuple[Offer, ...] = ()
    unfiltered: Offer | None = None


def suggest_spelling(answer: Answer, count: int) -> Offer | None:
    """Offer to a strict search, which has `count` hits, the corrections that the search page would make."""
    searcher, query = answer.searcher, answer.understanding.query
    if answer.match is Match.BEST or query.cut:
        return None
    # An unknown word may be a typo that has matched by its stem alone.
    if count and all(term.literal or searcher.lexicon.knows(term.text) for term in query.required):
        return None
    corrections = understand(query.text, answer.localized, ranker=searcher.ranker).corrections
    used = {each.typed: each.used for each in corrections}
    changes = {term: used[term.text] for term in query.wanted if term.text in used and not term.literal}
    offer = _offer(answer, answer.understanding.rewording(changes)) if changes else None
    return offer if offer and offer.count > count else None


def suggest_searches(answer: Answer) -> SearchSuggestions:
    """Suggest searches that have hits, for one that has none."""
    selection, understanding = answer.selection, answer.understanding
    shorter = [(each.text_without, each.typed) for each in understanding.filters]
    for terms in _droppable(answer):
        dropped = ", ".join(f"-{term.text}" if term.excluded else term.text for term in terms)
        shorter.append((understanding.rewording(dict.fromkeys(terms, "")), dropped))
    offers = (_offer(answer, text, dropped) for text, dropped in shorter[:MAX_TRIES] if text)

    unfiltered = None
    if selection.is_narrowed and selection.text and (count := answer.count(selection.widened())):
        unfiltered = Offer(selection.widened(), count)
    return SearchSuggestions(tuple(filter(None, offers)), unfiltered)


def _offer(answer: Answer, text: str, word: str = "") -> Offer | None:
    """Return the same search for another text, if that finds something."""
    changed = replace(answer.selection, text=text)
    count = Answer(answer.searcher, changed, answer.match).count(changed)
    return Offer(changed, count, word) if count else None


def _droppable(answer: Answer) -> list[list[Term]]:
    """Return the groups of terms that are worth leaving out. None leaves the query without a word."""
    searcher, query = answer.searcher, answer.understanding.query
    excluded = [term for term in query.terms if term.excluded]
    if answer.understanding.is_long or query.cut:
        return []
    anywhere = Selection(covers=answer.selection.covers)
    counts = {
        term: searcher.count(searcher.ranker.expression(Query(term.text, (term,)), anywhere))
        for term in query.required[: 2 * MAX_TRIES]
    }
    unknown = [term for term, count in counts.items() if not count]
    if len(unknown) > 1:
        return [unknown] if len(unknown) < len(query.required) else []
    suspects = unknown or [*excluded, *sorted(counts, key=counts.__getitem__)]
    return [[term] for term in suspects if term.excluded or len(query.required) > 1]
