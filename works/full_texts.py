"""The links to a work's full text, each of which says its language and volume."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.rdf.terms import Text
from graph.text.labels import sort_key
from graph.text.values import part_number
from web.profiles import WebLink, host, numbered, unnumbered_links
from works.edition_index import InLanguage, links_of_editions, year_of

_SEPARATOR = " · "


@dataclass(frozen=True)
class FullText(WebLink):
    """A link to the text of one edition or, if nothing more is known, of the work."""

    language: str | None = None
    volume: str | None = None
    is_audio: bool = False
    # Whether its edition has another link with the same label. The work's page shows only the first.
    is_spare: bool = False


def load_full_texts(
    localized: LocalizedCatalogue, work: str, index: list[InLanguage]
) -> tuple[FullText, ...]:
    """Return each link once. They are in the index's order of languages, with whole books before volumes."""
    links = links_of_editions(localized, index, fields.FULL_TEXT)
    localized.graph.load(links, (v.PART_NUMBER, v.FORMAT))
    found: dict[str, FullText] = {}
    for group in index:
        texts = [
            text
            for node in group.nodes
            if node in links
            for text in _of_edition(localized, group, node, links[node])
        ]
        for text in sorted(texts, key=_whole_books_first):
            found.setdefault(text.url, text)
    for link in unnumbered_links(localized, work, fields.FULL_TEXT):
        found.setdefault(link.url, FullText(link.label, link.url))
    return numbered(sorted(found.values(), key=lambda text: text.is_spare))


def _whole_books_first(text: FullText) -> tuple[object, ...]:
    """Sort by volume. A link with a number in its own name, such as "Chapters 1 to 5", is a part too."""
    has_number = any(word.isdigit() for word in text.label.rpartition(_SEPARATOR)[2].split())
    return text.is_audio, part_number(text.volume or "") or 0, has_number, sort_key(Text(text.label))


def _of_edition(
    localized: LocalizedCatalogue, group: InLanguage, edition: str, links: list[WebLink]
) -> Iterator[FullText]:
    """Label an edition's links as "English, 1902, volume 2 · example.org"."""
    graph = localized.graph
    volume = min((text.text for text in graph.texts(edition, v.PART_NUMBER)), default=None)
    is_audio = v.AUDIOBOOK in graph.links(edition, v.FORMAT)
    details = [ref.label for ref in group.languages]
    if year := year_of(localized, edition):
        details.append(str(year))
    if is_audio:
        details.append(_("audiobook"))
    if volume:
        details.append(_("volume %(number)s") % {"number": volume})
    prefix = capfirst(", ".join(details)) + _SEPARATOR if details else ""
    language = next(filter(None, group.tags), None)
    seen = set()
    for link in links:
        # The link's own label would only name the volume again.
        name = host(link.url) if volume else link.label
        yield FullText(prefix + name, link.url, language, volume, is_audio, is_spare=name in seen)
        seen.add(name)
