"""Finds the titles and names in a query, whose words must not be taken for words of asking."""

from collections.abc import Sequence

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
    is_cue = [phrases.is_cue(word) or bool(phrases.compound_parts(word)) for word in typed]
    wanted = [position for position, term in enumerate(terms) if not term.excluded]
    everything = range(len(terms))
    runs: dict[str, list[range]] = {}
    for start in wanted:
        for stop in wanted:
            run = range(start, stop + 1)
            is_whole = (start, stop) == (wanted[0], wanted[-1])
            if is_whole or (len(run) <= MAX_INNER_TITLE and any(is_cue[position] for position in run)):
                runs.setdefault(whole_keys(typed[start : stop + 1]).folded, []).append(run)
    is_title = AnyOf(tuple(Terms(whole_names.FIELD, (key,), len(key)) for key in runs))
    titles = []
    for number, names in lookup.names(
        entry.number for entry in lookup.best(AllOf((is_title, NAMED)))
    ).items():
        forms = {
            tuple(form) for name in names for form in whole_names.with_and_without_article(" ".join(name))
        }
        for run in (run for form in forms for run in runs.get(whole_keys(list(form)).folded, ())):
            others = significant(terms[position] for position in wanted if position not in run)
            if _is_literal(lookup, number, others, len(run) == len(wanted)):
                return [everything]
            if not all(phrases.is_cue(typed[position]) for position in run):
                titles.append(run)
    return [everything] if _is_part_of_title(lookup, [terms[position] for position in wanted]) else titles


def _is_literal(lookup: Lookup, work: int, others: list[Term], is_whole: bool) -> bool:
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
