"""The sitemaps of the catalogue, for Django's sitemaps framework.

The framework would put a section's later pages at `?p=2` and so on. Here every page is a section of its
own, named like "fi/works/2", so that each has a plain address.
"""

from functools import cached_property

from django.contrib.sitemaps import Sitemap

from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from graph.text.languages import PORTAL_LANGUAGES

URLS_PER_SITEMAP = 2000


class CatalogueSitemap(Sitemap[int]):
    """A sitemap of some things' pages in one language. Its items are their numbers in the directory."""

    def __init__(self, catalogue: Catalogue, language: str, numbers: Numbers) -> None:
        self._catalogue = catalogue
        self._language = language
        self._numbers = numbers

    def items(self) -> list[int]:
        return list(self._numbers.tolist())

    def location(self, item: int) -> str:
        return self._paths[item]

    @cached_property
    def _paths(self) -> dict[int, str]:
        """The path of each item. A path has the thing's name in it, so all are looked up in one batch."""
        refs = LocalizedCatalogue(self._catalogue, self._language).refs_by_number(self._numbers)
        return {ref.thing.number: ref.url for ref in refs}


def sections(catalogue: Catalogue) -> dict[str, Sitemap[int]]:
    """Return every sitemap of the catalogue by its name. None reads the store until it is rendered."""
    sitemaps: dict[str, Sitemap[int]] = {}
    for kind in Kind:
        numbers = _things_to_list(catalogue.directory, kind)
        for page, start in enumerate(range(0, len(numbers), URLS_PER_SITEMAP), 1):
            on_page = numbers[start : start + URLS_PER_SITEMAP]
            for language in PORTAL_LANGUAGES:
                sitemaps[f"{language}/{kind.path}/{page}"] = CatalogueSitemap(catalogue, language, on_page)
    return sitemaps


def _things_to_list(directory: Directory, kind: Kind) -> Numbers:
    """Return all works and authors, and of the other kinds only the things that something links to."""
    numbers = directory.all(kind)
    return numbers if kind in (Kind.WORK, Kind.AUTHOR) else numbers[directory.in_use[numbers]]
