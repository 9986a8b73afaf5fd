"""The links to a work's full text, each of which says its language and volume."""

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
from works.edition_index import InLanguage, links_of_editions


@dataclass(frozen=True)
class FullText(WebLink):
    """A link to the text of one edition or, if nothing more is known, of the work."""

    language: str | None = None
    volume: str | None = None
    is_audio: bool = False


def load_full_texts(
    localized: LocalizedCatalogue, work: str, index: list[InLanguage]
) -> tuple[FullText, ...]:
    """Return each link once. They are in the index's order of languages, with whole books before volumes."""
    links = links_of_editions(localized, index, fields.FULL_TEXT)
    localized.graph.load(links, (v.PART_NUMBER, v.FORMAT))
    found: dict[str, FullText] = {}
    for group in index:
        texts = [
            _full_text(localized, group, node, link) for node in group.nodes for link in links.get(node, ())
        ]
        for text in sorted(texts, key=_whole_books_first):
            found.setdefault(text.url, text)
    for link in unnumbered_links(localized, work, fields.FULL_TEXT):
        found.setdefault(link.url, FullText(link.label, link.url))
    return numbered(found.values())


def _whole_books_first(text: FullText) -> tuple[object, ...]:
    """Sort by volume. A link with a number in its own label, such as "Chapters 1 to 5", is a part too."""
    has_number = any(word.isdigit() for word in text.label.split())
    return text.is_audio, part_number(text.volume or "") or 0, has_number, sort_key(Text(text.label))


def _full_text(localized: LocalizedCatalogue, group: InLanguage, edition: str, link: WebLink) -> FullText:
    """Label a link as "English, volume 2 · example.org"."""
    graph = localized.graph
    volume = min((text.text for text in graph.texts(edition, v.PART_NUMBER)), default=None)
    is_audio = v.AUDIOBOOK in graph.links(edition, v.FORMAT)
    details = [ref.label for ref in group.languages]
    if is_audio:
        details.append(_("audiobook"))
    if volume:
        details.append(_("volume %(number)s") % {"number": volume})
    # The link's own label would only name the volume again.
    name = host(link.url) if volume else link.label
    label = f"{capfirst(', '.join(details))} · {name}" if details else name
    return FullText(label, link.url, next(filter(None, group.tags), None), volume, is_audio)
