"""One list of suggestions for a field: the catalogue, the loaded vocabularies and the vocabulary service."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from editor import skosmos
from editor.form_specs import Sort
from editor.forms import value_labels
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.layout import DATABASE
from graph.directory.read import Entry
from graph.errors import StoreUnavailable
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.snapshots.sqlite import LIST, ReadOnlyDatabase
from graph.text.labels import sort_key
from graph.text.languages import PORTAL_LANGUAGES
from search.searcher import Searcher
from search.selection import Selection
from web.cards import Card, cards

SHOWN = 10
_POOL = 2000
_ALSO = {Kind.PLACE: Kind.CONCEPT, Kind.SCHOOL: Kind.CONCEPT}
_OWN_CLASSES = {Kind.AWARD: v.AWARD_CLASS, Kind.SCHOOL: v.SCHOOL_CLASS, Kind.ADAPTATION: v.ADAPTATION_CLASS}


@dataclass(frozen=True)
class Suggestion:
    iri: str
    label: str
    # What tells it from its namesakes.
    preview: str = ""


@dataclass
class Suggestions:
    found: list[Suggestion] = field(default_factory=list)
    notice: str = ""


def name_keys(catalogue: Catalogue) -> ReadOnlyDatabase:
    """The directory's sort keys: the names of all things, also of those that search leaves out."""
    return DATABASE.share(catalogue.folder)


def find(localized: LocalizedCatalogue, text: str, kinds: Sequence[Kind]) -> list[Entry]:
    """Whole names first, then what is in use, then the rest; then what search makes of it."""
    directory, key = localized.directory, sort_key(Text(text))
    # Numbers are padded in a key, so that one that is half typed matches nothing.
    words = key.split()[:6]
    if not words:
        return []
    numbers = np.flatnonzero(np.isin(directory.kinds, kinds))
    has_words = " AND ".join(["instr(' ' || sort_fi || ' ' || sort_sv || ' ' || sort_en, ?)"] * len(words))
    rows = localized.catalogue.keep(name_keys).rows(
        f"SELECT number, sort_{localized.language}, sort_fi, sort_sv, sort_en FROM thing "
        f"WHERE number IN {LIST} AND {has_words} ORDER BY length(sort_fi) LIMIT {_POOL}",
        json.dumps(numbers.tolist()),
        *(f" {word}" for word in words),
    )
    works = directory.things["works"]

    def rank(row: tuple[int, str]) -> tuple[object, ...]:
        number, names = row[0], row[1:]
        begins = [name.startswith(key) for name in names]
        is_usual = directory.kinds[number] == kinds[0]
        is_unused = not directory.in_use[number]
        return key not in names, not is_usual, is_unused, not any(begins), -works[number], not begins[0]

    ranked = [directory.stands_for[row[0]] for row in sorted(rows, key=rank)[: 2 * SHOWN]]
    spellings = [Text(each, tag) for each in {text, text.lower()} for tag in ("", *PORTAL_LANGUAGES)]
    also_called = directory.by_iris(localized.graph.bearers(spellings, fields.OTHER_NAMES.terms)).values()
    found = directory.entries(dict.fromkeys(ranked))
    found[3:3] = [entry for entry in also_called if entry.kind in kinds]
    if len(found) < SHOWN:
        found += _searched(localized, text, kinds[0])
    return list(dict.fromkeys(found))[:SHOWN]


def _searched(localized: LocalizedCatalogue, text: str, kind: Kind) -> list[Entry]:
    """Other names, inflected words, and a title with its author."""
    try:
        searcher = Searcher(localized)
        if kind is Kind.WORK:
            return searcher.find(Selection(text, kind.key), slice(0, SHOWN)).entries
        return [entry for entry in searcher.completions(text, 5 * SHOWN) if entry.kind is kind]
    except StoreUnavailable:
        return []


def previews(localized: LocalizedCatalogue, entries: Sequence[Entry]) -> list[Suggestion]:
    shown = cards(localized, [entry.number for entry in entries])
    localized.graph.load(
        [entry.iri for entry in entries], (*fields.DESCRIPTION.terms, v.LATITUDE, v.LONGITUDE, v.DIED)
    )
    return [
        Suggestion(c.ref.thing.iri, c.ref.label, " · ".join(filter(None, _facts(localized, c))))
        for c in shown
    ]


def _facts(localized: LocalizedCatalogue, card: Card) -> Iterator[str]:
    directory, graph, entry = localized.directory, localized.graph, card.ref.thing
    yield str(entry.kind.label)
    if card.is_work:
        yield ", ".join(author.name for author in card.authors[:2])
        yield str(entry.year or "")
        return
    died = ", ".join(ref.label for ref in localized.values(entry.iri, fields.DIED))
    yield f"{entry.year or ''}–{died}" if entry.year or died else ""
    chain = [entry.number]
    while len(chain) < 4 and (above := [n for n in directory.parents.get(chain[-1], ()) if n not in chain]):
        chain.append(above[0])
    yield " ‹ ".join(ref.label for ref in localized.listed(chain[1:]))
    yield ", ".join(
        str(each) for term in (v.LATITUDE, v.LONGITUDE) for each in graph.values(entry.iri, term)[:1]
    )
    yield "".join(text.text[:80] for text in localized.prose(entry.iri, fields.DESCRIPTION)[:1])
    count = ngettext("%(count)s work", "%(count)s works", card.count) % {"count": card.count}
    examples = localized.listed(directory.sources(entry.number, kind=Kind.WORK)[:2])
    yield f"{count}: {', '.join(ref.label for ref in examples)}" if examples else count


def suggest(localized: LocalizedCatalogue, sort: Sort, of: Field, text: str) -> Suggestions:
    if of is fields.PART_OF:
        return Suggestions(list(_editions(localized, text))[: 3 * SHOWN])
    target = sort.target(of)
    if not target:
        return Suggestions()
    kinds = [target, _ALSO[target]] if target in _ALSO else [target]
    answer = Suggestions(previews(localized, find(localized, text, kinds)))
    if target in _OWN_CLASSES:
        answer.found += _unlinked(localized, text, target)
    vocabularies = settings.SKOSMOS_VOCABULARIES.get(target.key)
    if settings.SKOSMOS_URL and vocabularies and len(text) > 1:
        try:
            hits = skosmos.search(text, localized.language, vocabularies)
        except skosmos.Unavailable:
            hits, answer.notice = (
                [],
                _("The vocabulary service is not answering. These are from the catalogue."),
            )
        listed = {each.iri for each in answer.found}
        answer.found += [
            Suggestion(hit.iri, hit.label, " · ".join([hit.vocabulary.upper(), *hit.broader]))
            for hit in hits
            if localized.directory.aliases.resolve(hit.iri) not in listed
        ]
    return answer


def _unlinked(localized: LocalizedCatalogue, text: str, kind: Kind) -> list[Suggestion]:
    """Made by a librarian, but with no page until something links to it."""
    iris = sorted(localized.graph.bearers([_OWN_CLASSES[kind]], (v.TYPE,)))
    localized.prefetch(iris)
    refs = {iri: localized.ref(iri) for iri in iris}
    return [
        Suggestion(iri, ref.label, str(kind.label))
        for iri, ref in refs.items()
        if not ref.entry and text.casefold() in ref.label.casefold()
    ][:SHOWN]


def _editions(localized: LocalizedCatalogue, text: str) -> Iterator[Suggestion]:
    works = previews(localized, find(localized, text, [Kind.WORK]))
    value_labels.load_helpers(
        localized, list(localized.graph.walk([work.iri for work in works], [(v.HAS_EDITION,)]))
    )
    for work in works:
        for edition in localized.graph.links(work.iri, v.HAS_EDITION):
            yield Suggestion(
                edition, value_labels.helper_label(localized, edition), f"{work.label} · {work.preview}"
            )
