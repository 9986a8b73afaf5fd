"""Turns a query's text into an `Understanding`, by letting each reader take its words in turn."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from graph.access.localized import LocalizedCatalogue
from search.language.query import MAX_LENGTH, MAX_WORDS, Query, Term, parse
from search.ranker import Ranker
from search.understanding import phrases
from search.understanding.awards import read_award
from search.understanding.compounds import split_compounds
from search.understanding.corrections import corrected, find_corrections
from search.understanding.filters import LISTS, YEAR_LISTS, catalogued_words, read_filters
from search.understanding.lookup import Lookup
from search.understanding.model import Correction, Filter, Leading, Understanding
from search.understanding.punctuation import without_stray_syntax
from search.understanding.sentence import Sentence, is_plain, significant
from search.understanding.series import read_sequel, read_series
from search.understanding.similar import read_similar
from search.understanding.titles import find_titles

MIN_DESCRIPTION_WORDS = 4
# More words about the story make a recollection, whose dates and audience are too unsure to filter by.
MAX_FILTERED_WORDS = 6


def as_typed(text: str) -> Understanding:
    """Read a query by its syntax alone: every word counts, and none is corrected."""
    query = parse(text)
    return Understanding(query.text, query)


def understand(
    text: str, localized: LocalizedCatalogue, *, ranker: Ranker | None = None, correct: bool = True
) -> Understanding:
    """Read a query in the light of a catalogue. Any text can be read.

    Without `correct`, its words keep their spelling. Pass the request's `ranker`, so that the forms of each
    word are looked up only once.
    """
    parsed = parse(text, MAX_LENGTH)
    query = replace(parsed, terms=tuple(without_stray_syntax(parsed, text[:MAX_LENGTH])))
    if not query.wanted:
        return Understanding(query.text, query)
    if len(query.terms) > MAX_WORDS:
        return _read_post(query)
    lookup = Lookup(localized, ranker)
    understanding = _read(lookup, query)
    if not correct or understanding.leading:
        return understanding
    changes = find_corrections(lookup, query.terms, _words_to_check(understanding))
    if not changes:
        return understanding
    # The corrected words may be a title, a series or a place, so the query is read anew.
    again = _read(lookup, replace(query, terms=tuple(corrected(query.terms, changes))))
    corrections = dict.fromkeys(
        Correction(term.text, changes[term]) for term in query.terms if term in changes
    )
    return replace(again, corrections=tuple(corrections))


def _words_to_check(understanding: Understanding) -> list[Term]:
    """Return the terms that should find something together: not the "3" or the "like" of a mistyped title."""
    terms = understanding.query.terms
    before_wish = takewhile(lambda term: term is terms[0] or not phrases.is_listed(term.text, "but"), terms)
    is_like = any(phrases.is_listed(term.text, "like") for term in terms)
    return [term for term in (before_wish if is_like else terms) if not phrases.is_cue(term.text)]


def _read_post(query: Query) -> Understanding:
    """Read a long text, in which nothing is sure enough to be a filter or to be corrected."""
    sentence = Sentence(query.text, query.terms)
    sentence.take(*sentence.find("asking"))
    return _understanding(query, sentence, is_description=True)


def _read(lookup: Lookup, query: Query) -> Understanding:
    words = [term.text for term in query.terms if is_plain(term)]
    if not any(phrases.is_cue(word) or phrases.compound_parts(word) for word in words):
        return Understanding(query.text, query, is_description=len(query.required) >= MIN_DESCRIPTION_WORDS)
    titles = find_titles(lookup, query.terms)
    if range(len(query.terms)) in titles:
        return Understanding(query.text, query)

    sentence = split_compounds(lookup, query.text, query.terms, titles)
    is_recollection = _is_recollection(sentence)
    filters = [] if is_recollection else read_filters(lookup, sentence)
    _add_mood_words(lookup, sentence)
    is_describing = _take_asking(sentence)
    leading = read_similar(lookup, sentence, filters)
    if not (leading or is_recollection):
        if award := read_award(lookup, sentence):
            filters.append(award[0])
            leading = award[1]
        else:
            leading = read_sequel(lookup, sentence) or read_series(lookup, sentence)
    if sentence.taken or len(significant(sentence.left())) >= MIN_DESCRIPTION_WORDS:
        sentence.take(*sentence.find("filler", "hedging"))
    is_description = not leading and (
        is_describing or len(significant(sentence.left())) >= MIN_DESCRIPTION_WORDS
    )
    return _understanding(query, sentence, filters, leading, is_description=is_description)


def _is_recollection(sentence: Sentence) -> bool:
    """Return whether the reader is unsure, or retells a story at some length."""
    cues = sentence.find("asking", "describing", "in_order", *LISTS, *YEAR_LISTS)
    used = {position for run in cues for position in run}
    is_unsure = any(used.isdisjoint(run) for run in sentence.find("hedging"))
    used.update(*sentence.find("filler"))
    story = [at for at in sentence.free() if at not in used and not sentence.is_in_title(range(at, at + 1))]
    return is_unsure or len(significant(sentence.at(story))) > MAX_FILTERED_WORDS


def _add_mood_words(lookup: Lookup, sentence: Sentence) -> None:
    """Let "funny" match "humour" too."""
    for run in sentence.find("moods"):
        term = sentence.terms[run.start]
        known = catalogued_words(lookup, phrases.key_of(term.text, "moods") or "")
        sentence.terms[run.start] = replace(
            term, alternatives=tuple(word for word in known if word != term.text)
        )


def _take_asking(sentence: Sentence) -> bool:
    """Take the words of asking, and return whether they introduce a description."""
    # The "book" of "book 2" and of "similar books to" is for the readers that come later.
    kept = {
        position
        for run in sentence.find("part", "latest", "sequel", "in_order", "similar")
        for position in run
    }
    describing = sentence.find("describing")
    # In "the one where books are burned", books are the subject.
    start = describing[0].stop if describing else len(sentence.terms)
    subjects = [run.start for run in sentence.find("books") if run.start >= start]
    for position in subjects:
        sentence.terms[position] = replace(sentence.terms[position], emphasised=True)
    kept.update(subjects)
    sentence.take(*(run for run in sentence.find("asking", "describing") if kept.isdisjoint(run)))
    return bool(describing)


def _understanding(
    query: Query,
    sentence: Sentence,
    filters: Sequence[Filter] = (),
    leading: Leading | None = None,
    *,
    is_description: bool,
) -> Understanding:
    """Put together what the readers have found, with the terms that they left."""
    left = sentence.left()
    if not significant(left):
        if not (filters or leading):
            # There was nothing but words of asking, so they must be what is asked for.
            return Understanding(query.text, query)
        left = [term for term in left if term.excluded]
    remaining = Query(query.text if left else "", tuple(left), query.cut)
    return Understanding(query.text, remaining, tuple(filters), (), leading, is_description)
