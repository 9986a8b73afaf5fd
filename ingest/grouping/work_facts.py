"""Chooses a work's form, audience, year and descriptions, from how many of its records give each value."""

from collections import Counter
from collections.abc import Sequence

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.grouping.mentions import Mention, by
from ingest.grouping.works import commonest
from ingest.marc.original_years import MIN_AUTHOR_AGE
from ingest.marc.summaries import merit

MAX_AUTHOR_AGE = 100
# Where the other records name no form, one that is not prose needs this many records, or a tenth of all.
MIN_RECORDS_OF_FORM = 3
# A year that this many records give outweighs an earlier one that under a third as many give.
MIN_RECORDS_OF_YEAR = 5
_PROSE = (v.NOVEL, v.SHORT_STORY, v.STORY_COLLECTION, v.ESSAYS)


def choose_form(votes: Counter[str], records: int) -> str:
    """Return the form that most records give. "Fiction" says the least, and is only the last resort."""
    forms = Counter({form: count for form, count in votes.items() if form != v.WORK})
    if 2 * forms[v.NON_FICTION] <= records:
        del forms[v.NON_FICTION]
    best = commonest(forms.elements())
    return best if best in _PROSE or forms[best] >= min(MIN_RECORDS_OF_FORM, records / 10) else v.WORK


def choose_audiences(votes: Counter[str], records: int) -> list[str]:
    """Return the audiences that enough records name. A few editions for children make no children's book."""
    young = Counter({audience: count for audience, count in votes.items() if audience != v.ADULTS})
    if young.total() < min(2, records / 2) or 4 * young.total() < records:
        return [v.ADULTS] if votes[v.ADULTS] > young.total() else []
    return [audience for audience, count in votes.items() if 2 * count >= max(young.values())]


def choose_original_year(dates: Counter[str], books: Sequence[Mention]) -> list[str]:
    """Return the earliest stated year that fits the author's life and the editions, unless it is a slip."""
    born = commonest(book.born for book in books)
    life = range(int(born) + MIN_AUTHOR_AGE, int(born) + MAX_AUTHOR_AGE) if born else range(10_000)
    printed = min((book.year for book in books if book.year and book.year >= life.start), default=life.stop)
    stated = {int(date.removeprefix(v.YEARS)): count for date, count in dates.items()}
    possible = {year: count for year, count in stated.items() if year in life and year <= printed}
    most = max(possible.values(), default=0)
    believed = [year for year, count in possible.items() if most < MIN_RECORDS_OF_YEAR or 3 * count >= most]
    return [f"{v.YEARS}{min(believed)}"] if believed else []


def choose_descriptions(votes: Counter[Text]) -> list[Text]:
    """Return the best description in each language."""
    return [
        min(texts, key=lambda text: (-merit(text.text), -votes[text], text)) if len(texts) > 1 else texts[0]
        for texts in by(votes, lambda text: text.language).values()
    ]
