"""The links to a work's full text, each of which says its language and volume."""

from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.access.localized import LocalizedCatalogue
from graph.text.values import part_number
from web.profiles import WebLink, numbered, unnumbered_links
from works.edition_index import InLanguage


@dataclass(frozen=True)
class FullText(WebLink):
    """A link to the text of one edition or, if nothing more is known, of the work."""

    language: str | None = None
    volume: str | None = None


def load_full_texts(
    localized: LocalizedCatalogue, work: str, index: list[InLanguage]
) -> tuple[FullText, ...]:
    """Return each link once. They are in the index's order of languages, with whole books before volumes."""
    graph, terms = localized.graph, fields.FULL_TEXT.terms
    online = {node for group in index for node in group.nodes if graph.values(node, *terms)}
    link_nodes = [value for _, value in graph.pairs(online, terms) if isinstance(value, str)]
    graph.load([*online, *link_nodes], (v.PART_NUMBER, v.WEB_LINK, v.FILE_URL, *LABELS))
    localized.prefetch(link_nodes)

    def volume_of(node: str) -> str:
        return min((text.text for text in graph.texts(node, v.PART_NUMBER)), default="")

    found: dict[str, FullText] = {}
    for group in index:
        language = next(filter(None, group.tags), None)
        nodes = [node for node in group.nodes if node in online]
        for node in sorted(nodes, key=lambda node: part_number(volume_of(node)) or 0):
            volume = volume_of(node)
            for link in unnumbered_links(localized, node, fields.FULL_TEXT):
                found.setdefault(
                    link.url, FullText(_label(link, group, volume), link.url, language, volume or None)
                )
    for link in unnumbered_links(localized, work, fields.FULL_TEXT):
        found.setdefault(link.url, FullText(link.label, link.url))
    return numbered(found.values())


def _label(link: WebLink, group: InLanguage, volume: str) -> str:
    """Word a link as "English, volume 2 · gutenberg.org". Its own label may name the volume already."""
    details = [ref.label for ref in group.languages]
    if volume and volume not in link.label.split():
        details.append(_("volume %(number)s") % {"number": volume})
    return f"{capfirst(', '.join(details))} · {link.label}" if details else link.label
