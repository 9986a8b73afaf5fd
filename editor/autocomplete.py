"""Suggests values for a link field, from the catalogue, loaded vocabularies and the vocabulary service."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from editor import skosmos
from editor.form_specs import FormSpec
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

MAX_SUGGESTIONS = 10
_MAX_CANDIDATES = 2000
_MAX_WORDS = 6
_MAX_ANCESTORS = 3
# A field for the first kind also offers things of the second.
_SECONDARY_KINDS = {Kind.PLACE: Kind.CONCEPT, Kind.SCHOOL: Kind.CONCEPT}
# These kinds get a page only when something links to them, so until then they are found by class.
_CLASSES_OF_UNLINKED = {
    Kind.AWARD: v.AWARD_CLASS,
    Kind.SCHOOL: v.SCHOOL_CLASS,
    Kind.ADAPTATION: v.ADAPTATION_CLASS,
}


@dataclass(frozen=True)
class Suggestion:
    """A thing that can be picked for a field. `preview` has facts that tell it from its namesakes."""

    iri: str
    label: str
    preview: str = ""


@dataclass
class Suggestions:
    """The suggestions for a typed text, with a notice if the vocabulary service did not answer."""

    found: list[Suggestion] = field(default_factory=list)
    notice: str = ""


def open_directory_database(catalogue: Catalogue) -> ReadOnlyDatabase:
    """Open the directory's SQLite file, whose sort keys name all things, even those that search omits."""
    return DATABASE.share(catalogue.folder)


def find_by_name(localized: LocalizedCatalogue, text: str, kinds: Sequence[Kind]) -> list[Entry]:
    """Return the things of the given kinds whose names best match a typed text.

    The first kind is preferred. Exact matches of alternative names follow the three best matches of names,
    and full-text search fills the rest of the list.
    """
    key = sort_key(Text(text))
    if not key.split():
        return []
    entries = _match_names(localized, key, kinds)
    spellings = [
        Text(spelling, language) for spelling in {text, text.lower()} for language in ("", *PORTAL_LANGUAGES)
    ]
    by_other_name = localized.directory.by_iris(
        localized.graph.subjects_with_value(spellings, fields.OTHER_NAMES.terms)
    )
    entries[3:3] = [entry for entry in by_other_name.values() if entry.kind in kinds]
    if len(entries) < MAX_SUGGESTIONS:
        entries += _search_full_text(localized, text, kinds[0])
    return list(dict.fromkeys(entries))[:MAX_SUGGESTIONS]


def _match_names(localized: LocalizedCatalogue, key: str, kinds: Sequence[Kind]) -> list[Entry]:
    """Return the things whose names have a word that starts with each word of a sort key, the best first.

    A sort key pads its numbers, so a number that is half typed matches nothing.
    """
    directory = localized.directory
    words = key.split()[:_MAX_WORDS]
    numbers = np.flatnonzero(np.isin(directory.kinds, kinds))
    has_words = " AND ".join(["instr(' ' || sort_fi || ' ' || sort_sv || ' ' || sort_en, ?)"] * len(words))
    candidates = localized.catalogue.cached(open_directory_database).rows(
        f"SELECT number, sort_{localized.language}, sort_fi, sort_sv, sort_en FROM thing "
        f"WHERE number IN {LIST} AND {has_words} ORDER BY length(sort_fi) LIMIT {_MAX_CANDIDATES}",
        json.dumps(numbers.tolist()),
        *(f" {word}" for word in words),
    )
    work_counts = directory.things["works"]

    def rank(candidate: tuple[int, str]) -> tuple[object, ...]:
        number, *names = candidate
        # False sorts first. The first name is the one in the user's language.
        return (
            key not in names,
            directory.kinds[number] != kinds[0],
            not directory.in_use[number],
            not any(name.startswith(key) for name in names),
            -work_counts[number],
            not names[0].startswith(key),
        )

    best = sorted(candidates, key=rank)[: 2 * MAX_SUGGESTIONS]
    return directory.entries(dict.fromkeys(candidate[0] for candidate in best))


def _search_full_text(localized: LocalizedCatalogue, text: str, kind: Kind) -> list[Entry]:
    """Ask the search index, which also matches other names, inflected words, and a title with its author."""
    try:
        searcher = Searcher(localized)
        if kind is Kind.WORK:
            return searcher.find(Selection(text, kind.key), slice(0, MAX_SUGGESTIONS)).entries
        return [entry for entry in searcher.completions(text, 5 * MAX_SUGGESTIONS) if entry.kind is kind]
    except StoreUnavailable:
        return []


def with_previews(localized: LocalizedCatalogue, entries: Sequence[Entry]) -> list[Suggestion]:
    """Turn entries into suggestions, each with a preview such as "Place · Egypt · 1 work: Mikael"."""
    entry_cards = cards(localized, [entry.number for entry in entries])
    preview_terms = (*fields.DESCRIPTION.terms, v.LATITUDE, v.LONGITUDE, v.DIED)
    localized.graph.load([entry.iri for entry in entries], preview_terms)
    suggestions = []
    for card in entry_cards:
        preview = " · ".join(fact for fact in _preview_facts(localized, card) if fact)
        suggestions.append(Suggestion(card.ref.thing.iri, card.ref.label, preview))
    return suggestions


def _preview_facts(localized: LocalizedCatalogue, card: Card) -> Iterator[str]:
    entry = card.ref.thing
    yield str(entry.kind.label)
    if card.is_work:
        yield ", ".join(author.name for author in card.authors[:2])
        yield str(entry.year or "")
        return
    died = ", ".join(ref.label for ref in localized.values(entry.iri, fields.DIED))
    if entry.year or died:
        yield f"{entry.year or ''}–{died}"
    yield " ‹ ".join(ref.label for ref in localized.refs_by_number(_ancestors(localized, entry.number)))
    latitude = localized.graph.values(entry.iri, v.LATITUDE)[:1]
    longitude = localized.graph.values(entry.iri, v.LONGITUDE)[:1]
    yield ", ".join(str(degrees) for degrees in (*latitude, *longitude))
    if descriptions := localized.prose(entry.iri, fields.DESCRIPTION):
        yield descriptions[0].text[:80]
    count = ngettext("%(count)s work", "%(count)s works", card.count) % {"count": card.count}
    examples = localized.refs_by_number(localized.directory.sources(entry.number, kind=Kind.WORK)[:2])
    yield f"{count}: {', '.join(ref.label for ref in examples)}" if examples else count


def _ancestors(localized: LocalizedCatalogue, number: int) -> list[int]:
    """Return a thing's parent, grandparent and so on, following the first parent of each."""
    path = [number]
    for _level in range(_MAX_ANCESTORS):
        parents = [parent for parent in localized.directory.parents.get(path[-1], ()) if parent not in path]
        if not parents:
            break
        path.append(parents[0])
    return path[1:]


def suggest(localized: LocalizedCatalogue, spec: FormSpec, field: Field, text: str) -> Suggestions:
    """Return what to offer for a text typed in a field's search box, the catalogue's own things first."""
    if field is fields.PART_OF:
        return Suggestions(list(_suggest_editions(localized, text))[: 3 * MAX_SUGGESTIONS])
    target = spec.target(field)
    if not target:
        return Suggestions()
    kinds = [target, _SECONDARY_KINDS[target]] if target in _SECONDARY_KINDS else [target]
    suggestions = Suggestions(with_previews(localized, find_by_name(localized, text, kinds)))
    if target in _CLASSES_OF_UNLINKED:
        suggestions.found += _suggest_unlinked(localized, text, target)
    vocabularies = settings.SKOSMOS_VOCABULARIES.get(target.key)
    if settings.SKOSMOS_URL and vocabularies and len(text) > 1:
        _add_from_vocabulary_service(localized, suggestions, text, vocabularies)
    return suggestions


def _add_from_vocabulary_service(
    localized: LocalizedCatalogue, suggestions: Suggestions, text: str, vocabularies: str
) -> None:
    try:
        hits = skosmos.search(text, localized.language, vocabularies)
    except skosmos.Unavailable:
        suggestions.notice = _("The vocabulary service is not answering. These are from the catalogue.")
        return
    already_listed = {suggestion.iri for suggestion in suggestions.found}
    suggestions.found += [
        Suggestion(hit.iri, hit.label, " · ".join([hit.vocabulary.upper(), *hit.broader]))
        for hit in hits
        if localized.directory.aliases.resolve(hit.iri) not in already_listed
    ]


def _suggest_unlinked(localized: LocalizedCatalogue, text: str, kind: Kind) -> list[Suggestion]:
    """Suggest things that a librarian has created, but that have no page until something links to them."""
    iris = sorted(localized.graph.subjects_with_value([_CLASSES_OF_UNLINKED[kind]], (v.TYPE,)))
    localized.prefetch(iris)
    refs = {iri: localized.ref(iri) for iri in iris}
    return [
        Suggestion(iri, ref.label, str(kind.label))
        for iri, ref in refs.items()
        if not ref.entry and text.casefold() in ref.label.casefold()
    ][:MAX_SUGGESTIONS]


def _suggest_editions(localized: LocalizedCatalogue, text: str) -> Iterator[Suggestion]:
    works = with_previews(localized, find_by_name(localized, text, [Kind.WORK]))
    editions = localized.graph.walk([work.iri for work in works], [(v.HAS_EDITION,)])
    value_labels.load_helpers(localized, list(editions))
    for work in works:
        for edition in localized.graph.links(work.iri, v.HAS_EDITION):
            label = value_labels.helper_label(localized, edition)
            yield Suggestion(edition, label, f"{work.label} · {work.preview}")
