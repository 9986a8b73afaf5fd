"""Finds the titles and names in a query, whose words must not be taken for words of asking."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement

from search import indexed_fields, whole_names
from search.expressions import AllOf, AnyOf, Phrase, Terms
from search.language.query import Term
from search.language.words import fold, whole_keys
from search.understanding import phrases
from search.understanding.lookup import NAMED, Lookup
from search.understanding.sentence import significant

# The longest title that is looked for inside a longer query, in words.
MAX_INNER_TITLE = 10
# Fewer words than this may stand together in some title by chance.
MIN_PART_OF_TITLE = 3


def find_titles(lookup: Lookup, terms: Sequence[Term]) -> list[range]:
    """Return the runs of terms that are titles or names. A query that is to be read literally is one run.

    It is read literally if it is a title, a name, a title with its author, or a good part of a title.
    """
    typed = [term.text.replace(" ", "") for term in terms]
    wanted = [position for position, term in enumerate(terms) if not term.excluded]
    everything = range(len(terms))
    titles = []
    for number, run in _named_runs(lookup, typed, _candidate_runs(typed, wanted)):
        others = significant(terms[position] for position in wanted if position not in run)
        if _is_literal(lookup, number, others, is_whole=set(wanted) <= set(run)):
            return [everything]
        if not all(phrases.is_cue(typed[position]) for position in run):
            titles.append(run)
    return [everything] if _is_part_of_title(lookup, [terms[position] for position in wanted]) else titles


def _candidate_runs(typed: list[str], wanted: list[int]) -> Iterator[range]:
    """Yield the runs of words that could be a title, and that have a word which could be misread."""
    is_cue = [phrases.is_cue(word) or bool(phrases.compound_parts(word)) for word in typed]
    for first, last in combinations_with_replacement(wanted, 2):
        is_at_edge = first == wanted[0] or last == wanted[-1]
        if (is_at_edge or last - first < MAX_INNER_TITLE) and any(is_cue[first : last + 1]):
            yield range(first, last + 1)


def _named_runs(lookup: Lookup, typed: list[str], runs: Iterable[range]) -> Iterator[tuple[int, range]]:
    """Yield the number of each thing that a run names, with or without its subtitle, and the run."""
    runs_by_key = defaultdict(list)
    is_named = []
    for run in runs:
        parts = typed[run.start : run.stop]
        key = whole_keys(parts).folded
        runs_by_key[key].append(run)
        is_named.append(Terms(whole_names.FIELD, (key, whole_names.main_title_keys(parts).folded), len(run)))
    found = lookup.best(AllOf((AnyOf(tuple(is_named)), NAMED)))
    for number, names in lookup.names(entry.number for entry in found).items():
        # The names do not show where a subtitle begins, so any beginning may be the main title.
        beginnings = {
            whole_keys(form[:length]).folded
            for name in names
            for form in whole_names.with_and_without_article(" ".join(name))
            for length in range(min(2, len(form)), len(form) + 1)
        }
        yield from ((number, run) for key in beginnings for run in runs_by_key.get(key, ()))


def _is_literal(lookup: Lookup, work: int, others: list[Term], *, is_whole: bool) -> bool:
    """Return whether a title is the whole query, or the other terms are its author's names."""
    if is_whole or not others:
        return is_whole
    authors = {word for name in lookup.author_names([work]) for word in name}
    return all(fold(term.text) in authors for term in others)


def _is_part_of_title(lookup: Lookup, terms: list[Term]) -> bool:
    typed = tuple(word for term in terms for word in term.words)
    if len(typed) < MIN_PART_OF_TITLE or all(map(phrases.is_cue, typed)):
        return False
    # "Harry Potter 3" or "pirate stories for children" in some subtitle is no reason to stop reading.
    line = "".join(f"{word} " for word in typed)
    if typed[-1].isdigit() or any(phrases.any_of(name).search(line) for name in ("audiences", "part")):
        return False
    return bool(lookup.count(AllOf((Phrase(indexed_fields.TITLE, typed), NAMED))))
