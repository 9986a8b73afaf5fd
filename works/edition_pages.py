"""The editions as pages show them: a few on the work's page, and all of them a page at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import Http404, HttpRequest
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from web.pagination import Pager, page_of, pager
from web.profiles import load_around
from works.edition_index import InLanguage, all_nodes, part_order
from works.editions import HELPER_TERMS, Edition, Version, group_editions, read_editions

EDITIONS_PER_PAGE = 30
# With no more editions than this, no language is folded.
MAX_UNFOLDED = 3


@dataclass(frozen=True)
class LanguageSection:
    """A work's editions in one language, of which a page may show all, some or none."""

    name: str
    count: int
    versions: tuple[Version, ...]
    # The address of the page that lists them all.
    url: str
    is_open: bool
    # Whether it is shown with no heading: it is the only one, and has a lone edition or no known language.
    is_plain: bool

    @property
    def has_more(self) -> bool:
        """Whether some of its editions are not shown."""
        return self.count > sum(len(version.editions) for version in self.versions)


@dataclass(frozen=True)
class EditionList:
    """The editions that a page shows, by language, and the ways to the rest."""

    count: int
    url: str
    shown: list[LanguageSection]
    # The languages of which no edition is shown.
    others: list[LanguageSection]
    pager: Pager | None = None


def edition_list(
    localized: LocalizedCatalogue, work: Ref, index: list[InLanguage], editions: Sequence[Edition]
) -> EditionList:
    """Arrange the loaded editions for a work's page, where only the first language is unfolded."""
    sections = _sections(localized, work, index, editions, unfold_all=len(editions) <= MAX_UNFOLDED)
    return _list(work, sections)


def edition_page(
    request: HttpRequest, localized: LocalizedCatalogue, work: Ref, index: list[InLanguage]
) -> EditionList:
    """Load the page of editions that the parameters `language` and `page` ask for, or raise Http404."""
    key = request.GET.get("language", "")
    chosen = [group for group in index if key in ("", group.key)]
    if key and not chosen:
        raise Http404
    nodes = all_nodes(chosen)
    page = page_of(request, len(nodes), EDITIONS_PER_PAGE)
    shown = [nodes[position] for position in page.object_list]
    load_around(localized, work.thing, HELPER_TERMS, depth=2, editions=shown)
    editions = read_editions(localized, work.thing.iri, shown)
    sections = _sections(localized, work, index, editions, unfold_all=True)
    return _list(work, sections, pager(page, [("language", key)] if key else []))


def _address(work: Ref) -> str:
    return f"{work.url}editions/"


def _list(work: Ref, sections: list[LanguageSection], links: Pager | None = None) -> EditionList:
    return EditionList(
        count=sum(section.count for section in sections),
        url=_address(work),
        shown=[section for section in sections if section.versions],
        others=[section for section in sections if not section.versions],
        pager=links,
    )


def _sections(
    localized: LocalizedCatalogue,
    work: Ref,
    index: list[InLanguage],
    editions: Sequence[Edition],
    *,
    unfold_all: bool,
) -> list[LanguageSection]:
    original = localized.values(work.thing.iri, fields.ORIGINAL_LANGUAGE)
    editions = sorted(editions, key=lambda edition: part_order(localized, work.thing.iri, edition.iri))
    versions = {
        group.languages: group.versions for group in group_editions(editions, original, localized.language)
    }
    return [
        LanguageSection(
            name=capfirst(", ".join(ref.label for ref in group.languages)) or _("Language not recorded"),
            count=len(group.nodes),
            versions=versions.get(group.languages, ()),
            url=f"{_address(work)}?{urlencode({'language': group.key})}",
            is_open=unfold_all or group is index[0],
            is_plain=len(index) == 1 and (len(group.nodes) == 1 or not group.languages),
        )
        for group in index
    ]
