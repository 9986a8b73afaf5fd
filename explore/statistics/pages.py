"""The tabs of the statistics, and which of them a catalogue has the data for."""

from collections.abc import Callable
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from explore.statistics import awards, commonest, lengths, origins, trends, years
from explore.statistics.figures import Figure
from explore.subsets import Subset
from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.kinds import Kind
from search.searcher import Searcher
from search.selection import Selection


class StatisticsPage(NamedTuple):
    """One tab of the statistics, and the function that counts its figures."""

    title: StrOrPromise
    make_figures: Callable[[Subset], list[Figure]]


# The key is the last part of the page's address. The first that has a chart is the section's front page.
PAGES = {
    "themes": StatisticsPage(_("Themes"), trends.themes),
    "genres": StatisticsPage(_("Genres"), trends.genres),
    "commonest": StatisticsPage(_("Commonest"), commonest.commonest),
    "length": StatisticsPage(_("Length"), lengths.lengths),
    "awards": StatisticsPage(_("Awards"), awards.awards),
    "years": StatisticsPage(_("Years"), years.years),
    "translations": StatisticsPage(_("Translations"), origins.translations),
    "gender": StatisticsPage(_("Gender"), origins.genders),
}


def filled_pages(catalogue: Catalogue) -> list[str]:
    """Return the keys of the pages that have a chart when nothing is filtered out."""
    everything = Subset(Searcher(LocalizedCatalogue(catalogue, "en")), Selection(kind=Kind.WORK.key))
    return [
        key
        for key, page in PAGES.items()
        if any(_shows_something(each) for each in page.make_figures(everything))
    ]


def _shows_something(figure: Figure) -> bool:
    """Bars that could all be chance are not worth a tab."""
    return any(bar.is_significant for bar in figure.bars) if figure.bars else figure.has_chart


def has_statistics(catalogue: Catalogue) -> bool:
    """Return whether there is anything to compare. The menu asks, so this counts no figures."""
    directory = catalogue.directory
    books = directory.books(directory.all(Kind.WORK))
    compared = (fields.GENRES, fields.THEMES, fields.KEYWORDS, fields.PLACES, fields.LANGUAGES)
    return any(len(directory.targets(books, field)) >= commonest.MIN_VALUES for field in compared)
