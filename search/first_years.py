"""Tells the works whose year is that of their first publication from those known only by a later edition."""

from collections.abc import Collection

from graph import fields
from graph import vocabulary as v
from graph.access.loader import DATE_TERMS, TripleLoader

# A book that comes out later than this after its author's death is taken to be a reprint.
MAX_POSTHUMOUS_YEARS = 5


class FirstYears:
    """A judge of some works' years. The loader must already have their editions' dates."""

    def __init__(self, loader: TripleLoader, works: Collection[str]) -> None:
        self._loader = loader
        loader.load(works, (v.ORIGINAL_YEAR, *fields.AUTHORS.terms))
        authors = loader.walk(works, [fields.AUTHORS.terms])
        loader.load(authors, (v.DIED,))
        loader.load(loader.walk(authors, [(v.DIED,)]), DATE_TERMS)

    def is_known(self, work: str, translations: Collection[str]) -> bool:
        """Return whether the work has an original year, or an earliest edition that may be its first.

        A translation is not the first edition, and neither is one from long after the authors' deaths.
        """
        loader = self._loader
        if loader.values(work, v.ORIGINAL_YEAR):
            return True
        dated = [
            (year, edition in translations)
            for edition in loader.links(work, *fields.EDITIONS)
            for year in self._years(edition, v.YEAR)
        ]
        if not dated:
            return False
        year, is_translation = min(dated)
        authors = loader.links(work, *fields.AUTHORS.terms)
        deaths = [max(self._years(author, v.DIED), default=year) for author in authors]
        return not is_translation and year <= max(deaths, default=year) + MAX_POSTHUMOUS_YEARS

    def _years(self, node: str, term: str) -> list[int]:
        return [year for date in self._loader.values(node, term) if (year := self._loader.year(date))]
