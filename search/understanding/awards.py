"""Reads a request for the winners of an award, perhaps of one year."""

import re

import numpy as np

from graph import fields
from graph.directory.read import Entry
from graph.kinds import Kind
from search.understanding.filters import facet_filter, with_works
from search.understanding.lookup import Lookup
from search.understanding.model import Filter, Leading, Reason
from search.understanding.sentence import Sentence, significant

MAX_AWARD_WORDS = 4


def read_award(lookup: Lookup, sentence: Sentence) -> tuple[Filter, Leading | None] | None:
    """Take "Finlandia winner 2020" or the like from a sentence. Return its filter, and the year's winners."""
    cues = [position for run in sentence.find("winner") for position in run]
    years = [at for at in sentence.free() if re.fullmatch("(19|20)[0-9][0-9]", sentence.terms[at].text)][:1]
    dates = [*years, *(position for run in sentence.find("in_year") for position in run)] if years else []
    if not (cues or years):
        return None
    others = [at for at in sentence.free() if at not in (*cues, *dates) and significant([sentence.terms[at]])]
    # An award's name is next to the word for winning. Without that word, it must be all that is left.
    nearest = sorted(others, key=lambda at: min((abs(at - cue) for cue in cues), default=0))
    for length in range(min(len(others), MAX_AWARD_WORDS), 0, -1):
        name = sorted(nearest[:length])
        if (cues or length == len(others)) and (award := _award(lookup, sentence, name)):
            winners = _winners(lookup, award, int(sentence.terms[years[0]].text)) if years else ()
            if winners:
                chip = facet_filter(lookup, sentence, [*cues, *name, *dates], fields.AWARDS, [award])
                (ref,) = lookup.localized.refs_by_number([award.number])
                label = f"{ref.name} {sentence.terms[years[0]].text}"
                return chip, Leading(winners, Reason.AWARD_YEAR, label, award.number)
            if cues:
                return facet_filter(lookup, sentence, [*cues, *name], fields.AWARDS, [award]), None
    return None


def _award(lookup: Lookup, sentence: Sentence, positions: list[int]) -> Entry | None:
    """Return the award with the shortest name that has these words, of those that a work has won."""
    terms = sentence.at(positions)
    found = with_works(lookup, fields.AWARDS, lookup.with_words(terms, Kind.AWARD))
    names = lookup.names(entry.number for entry in found)
    found = [entry for entry in found if all(lookup.is_among(term, names[entry.number]) for term in terms)]
    return min(found, key=lambda entry: min(map(len, names[entry.number])), default=None)


def _winners(lookup: Lookup, award: Entry, year: int) -> tuple[int, ...]:
    """Return the works that won in a year. Where the award's year is unknown, the work's stands in."""
    directory = lookup.directory
    links = directory.links_to(directory.with_narrower(award.number), fields.AWARDS)
    years = np.where(np.isnan(links["value"]), directory.things["year"][links["source"]], links["value"])
    works = directory.only(np.unique(links["source"][years == year]), Kind.WORK)
    return tuple(directory.by_prominence(works, lookup.localized.language).tolist())
