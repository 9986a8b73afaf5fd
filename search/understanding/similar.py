"""Reads a request for works like another, with a wish such as "but funny"."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _
from haystack.constants import ID

from graph import extensions, fields
from graph.directory.read import Entry
from graph.kinds import Kind
from graph.subjects.genres import genre_named
from search.expressions import AllOf, Terms
from search.language.query import Term
from search.search_indexes import haystack_id
from search.understanding import phrases
from search.understanding.lookup import TITLES_AND_AUTHORS, Lookup
from search.understanding.model import Filter, Leading, Reason
from search.understanding.sentence import Sentence, is_plain, significant

# How many of an author's or a series' best-known works stand for the rest.
MODEL_WORKS = 5
MAX_WISH_WORDS = 6
MAX_TITLE_WORDS = 12


def read_similar(lookup: Lookup, sentence: Sentence, filters: Sequence[Filter]) -> Leading | None:
    """Take "like" and what it names from a sentence, and return the works that are like that.

    The other words are a wish: the works that match them come first. After "less", they are exclusions.
    """
    for cue, named in _readings(sentence):
        if model := _model(lookup, sentence.at(named)):
            rest = [at for at in sentence.free() if at not in (*cue, *named)]
            wanted, unwanted = _wish(sentence, rest)
            works = _similar_works(lookup, model, sentence.at(wanted), filters)
            if not works:
                sentence.take(cue, rest)
                return None
            sentence.take(cue, named, set(rest) - set(unwanted))
            for position in unwanted:
                sentence.terms[position] = replace(sentence.terms[position], excluded=True)
            names = {
                "name": lookup.localized.refs_by_number([model.number])[0].name,
                "wish": sentence.typed(wanted),
            }
            label = _("Like %(name)s, with the wish “%(wish)s”") if wanted else _("Like %(name)s")
            return Leading(works, Reason.SIMILAR, label % names, model.number)
    return None


def _readings(sentence: Sentence) -> Iterator[tuple[range, list[int]]]:
    """Yield each cue with the positions that may name a work, the most words first."""
    untaken = [at for at, term in enumerate(sentence.terms) if at not in sentence.taken and not term.excluded]
    breaks = [run.start for run in sentence.find("but")]
    weak = [run for run in sentence.find("like") if _follows_word_for_books(sentence, run.start)]
    for cue in (*sentence.find("similar"), *weak):
        quoted = [at + 1 for at in untaken if not is_plain(sentence.terms[at])]
        for stop in sorted({*breaks, *quoted, len(sentence.terms)}, reverse=True):
            yield cue, [at for at in untaken if cue.stop <= at < stop]
    for cue in sentence.find("similar_after"):
        yield cue, [at for at in untaken if at < cue.start]


def _follows_word_for_books(sentence: Sentence, position: int) -> bool:
    """Return whether "like" is as in "thrillers like", and not as in "a boy who looks like"."""
    before = significant(sentence.at(sentence.free(range(position))))
    return not before or any(
        genre_named(" ".join(term.text for term in before[-length:]), loosely=True)
        or phrases.is_listed(before[-1].text, "series", "generic_endings", "moods")
        for length in (1, 2)
    )


def _model(lookup: Lookup, typed: list[Term]) -> Entry | None:
    """Return the work, the series or the author that the terms name."""
    terms = [Term((word,), term.span) for term in typed for word in term.words]
    if not 0 < len(terms) <= MAX_TITLE_WORDS:
        return None
    for entry in lookup.called(terms, Kind.WORK, Kind.SERIES, Kind.AUTHOR):
        if _works_of(lookup, entry):
            return entry
    if not significant(terms):
        return None
    for author in lookup.with_words(terms, Kind.AUTHOR):
        if lookup.lexicon.is_name(terms[-1].text) and _works_of(lookup, author):
            return author
    # One word of a longer title is too little to go by.
    found = (
        lookup.with_words(terms, Kind.WORK, where=TITLES_AND_AUTHORS) if len(significant(terms)) > 1 else []
    )
    return next(iter(found), None)


def _works_of(lookup: Lookup, model: Entry) -> list[int]:
    if model.kind is Kind.WORK:
        return [model.number]
    directory = lookup.directory
    works = directory.sources(model.number, fields.AUTHORS, fields.SERIES, kind=Kind.WORK)
    return list(directory.by_prominence(works, lookup.localized.language)[:MODEL_WORKS].tolist())


def _wish(sentence: Sentence, positions: list[int]) -> tuple[list[int], list[int]]:
    """Return the positions of the words that are wished for, and of those that are wished away."""
    wanted: list[int] = []
    unwanted: list[int] = []
    current = wanted
    for position in positions:
        term = sentence.terms[position]
        if phrases.is_listed(term.text, "less"):
            current = unwanted
        elif phrases.is_listed(term.text, "but", "more"):
            current = wanted
        elif significant([term]) and not phrases.is_listed(term.text, "filler", "series"):
            current.append(position)
    return wanted[:MAX_WISH_WORDS], unwanted[:MAX_WISH_WORDS]


def _similar_works(
    lookup: Lookup, model: Entry, wish: list[Term], filters: Sequence[Filter]
) -> tuple[int, ...]:
    """Return the works like the model's. Those that match more words of the wish come first."""
    directory = lookup.directory
    ids = [choice.value for each in filters for choice in each.choices]
    subjects = [entry.number for entry in directory.by_ids(ids).values()]
    for term in wish:
        for word in (term.text, *term.alternatives):
            subjects += [
                entry.number for entry in lookup.called([Term((word,), term.span)], Kind.CONCEPT, Kind.PLACE)
            ]
    own = _works_of(lookup, model)
    works = [work for find in extensions.similar_works for work in find(lookup.localized, own, subjects)]
    among = Terms(ID, tuple(haystack_id(entry.id) for entry in directory.entries(works)))
    matching = [
        {entry.number for entry in lookup.best(AllOf((among, *lookup.everywhere([term]).parts)), len(works))}
        for term in (wish if works else ())
    ]
    return tuple(sorted(works, key=lambda work: -sum(work in found for found in matching)))
