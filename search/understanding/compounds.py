"""Splits the Finnish and Swedish compounds that hold a word of asking, such as "joulukirjoja"."""

from collections.abc import Sequence
from dataclasses import replace

from graph.kinds import Kind
from graph.subjects.genres import genre_named
from search.language import morphology
from search.language.query import Term
from search.understanding import phrases
from search.understanding.lookup import Lookup
from search.understanding.sentence import Sentence, is_plain


def split_compounds(lookup: Lookup, text: str, terms: Sequence[Term], titles: list[range]) -> Sentence:
    """Return the terms as a sentence in which such compounds are several terms. Titles stay whole."""
    split: list[Term] = []
    starts = []
    for position, term in enumerate(terms):
        starts.append(len(split))
        is_kept = not is_plain(term) or any(position in title for title in titles)
        split += [term] if is_kept else [replace(term, words=(part,)) for part in _parts(lookup, term)]
    starts.append(len(split))
    return Sentence(text, split, [range(starts[title.start], starts[title.stop]) for title in titles])


def _parts(lookup: Lookup, term: Term) -> list[str]:
    for first, last in phrases.compound_parts(term.text):
        if phrases.is_listed(first, "beginnings"):
            if phrases.is_listed(last, "generic_endings"):
                return _for_audience(first)
            if phrases.is_listed(last, "endings"):
                return [first, last]
            if _is_genre(last):
                return [*_for_audience(first), last]
        elif (lookup.lexicon.has(first) or morphology.is_word(first)) and not _is_subject(lookup, term):
            return [first] if phrases.is_listed(last, "generic_endings") else [first, last]
    return [term.text]


def _for_audience(beginning: str) -> list[str]:
    """Return words that name an audience. Swedish "barn" alone would not, being an English noun too."""
    return [beginning] if phrases.is_listed(beginning, "audiences") else [beginning, "bok"]


def _is_genre(word: str) -> bool:
    bases = (morphology.lemma(word, language) or word for language in morphology.COMPOUNDING)
    # Finnish genres are listed in the plural.
    return any(genre_named(form, loosely=True) for base in bases for form in (base, f"{base}t"))


def _is_subject(lookup: Lookup, term: Term) -> bool:
    """Return whether the catalogue's works have a genre or a form of this name."""
    if not _is_genre(term.text):
        return bool(lookup.called([term], Kind.FORM))
    return any(
        lookup.directory.in_use[entry.number] for entry in lookup.called([term], Kind.CONCEPT, Kind.FORM)
    )
