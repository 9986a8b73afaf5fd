"""The links to a work's full text, each of which says its language and volume."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.rdf.terms import Text
from graph.text.labels import sort_key
from web.profiles import WebLink, host, numbered, unnumbered_links
from works.edition_index import InLanguage, links_of_editions, part_order, year_of

MAX_DETAIL_LENGTH = 50

_SEPARATOR = " · "
# What may tell an edition from the others in its language, the most telling first.
_TELLING_FIELDS = (fields.TRANSLATORS, fields.ILLUSTRATORS, fields.PUBLISHERS)


@dataclass(frozen=True)
class FullText(WebLink):
    """A link to the text of one edition or, if nothing more is known, of the work."""

    language: str | None = None
    volume: str | None = None
    is_audio: bool = False
    # Whether an earlier link has the same label. The work's page shows only the first.
    is_spare: bool = False


def load_full_texts(
    localized: LocalizedCatalogue, work: str, index: list[InLanguage]
) -> tuple[FullText, ...]:
    """Return each link once. They are in the index's order of languages, with whole books before volumes."""
    links = links_of_editions(localized, index, fields.FULL_TEXT)
    localized.graph.load(links, (v.PART_NUMBER, v.FORMAT))

    def whole_books_first(pair: tuple[str, FullText]) -> tuple[object, ...]:
        edition, text = pair
        return text.is_audio, part_order(localized, work, edition), *_label_order(text)

    found: dict[str, FullText] = {}
    for group in index:
        texts = [
            (node, text)
            for node in group.nodes
            if node in links
            for text in _of_edition(localized, group, node, links[node])
        ]
        for _edition, text in sorted(_told_apart(localized, work, texts), key=whole_books_first):
            found.setdefault(text.url, text)
    for link in unnumbered_links(localized, work, fields.FULL_TEXT):
        found.setdefault(link.url, FullText(link.label, link.url))
    return numbered(sorted(_with_spares(found.values()), key=lambda text: text.is_spare))


def _with_spares(texts: Iterable[FullText]) -> Iterator[FullText]:
    """Mark each link that a reader could not tell from an earlier one. Its edition still lists it."""
    seen = set()
    for text in texts:
        yield replace(text, is_spare=True) if text.language and text.label in seen else text
        seen.add(text.label)


def _told_apart(
    localized: LocalizedCatalogue, work: str, texts: list[tuple[str, FullText]]
) -> Iterator[tuple[str, FullText]]:
    """Add something of its edition to each label that several editions share. `texts` pairs the two."""
    editions_by_label = defaultdict(set)
    for edition, text in texts:
        editions_by_label[text.label].add(edition)
    alike = {edition for editions in editions_by_label.values() if len(editions) > 1 for edition in editions}
    terms = [term for field in _TELLING_FIELDS for term in field.terms]
    localized.graph.load(alike, (v.SUBTITLE, *terms))
    localized.prefetch(value for _edition, value in localized.graph.pairs(alike, tuple(terms)))
    details = {edition: list(_details(localized, work, edition)) for edition in alike}
    for edition, text in texts:
        namesakes = editions_by_label[text.label]
        counts = Counter(detail for each in namesakes for detail in details.get(each, ()))
        telling = (detail for detail in details.get(edition, ()) if counts[detail] < len(namesakes))
        if detail := next(telling, ""):
            yield edition, replace(text, label=f"{text.label} ({Truncator(detail).chars(MAX_DETAIL_LENGTH)})")
        else:
            yield edition, text


def _details(localized: LocalizedCatalogue, work: str, edition: str) -> Iterator[str]:
    """Yield an edition's subtitle, its translator, illustrator and publisher, and a title of its own."""
    graph = localized.graph
    yield from sorted(text.text for text in graph.texts(edition, v.SUBTITLE))[:1]
    for field in _TELLING_FIELDS:
        yield from (f"{field.label}: {ref.name}" for ref in localized.values(edition, field)[:1])
    titles = {text.text for text in graph.texts(edition, v.NAME)}
    yield from sorted(titles - {text.text for text in graph.texts(work, v.NAME)})[:1]


def _label_order(text: FullText) -> tuple[object, ...]:
    """Sort by label, but put last a link with a number in its own name, such as "Chapters 1 to 5"."""
    has_number = any(
        word.isdigit() for word in text.label.rpartition(_SEPARATOR)[2].partition(" (")[0].split()
    )
    return has_number, sort_key(Text(text.label))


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
