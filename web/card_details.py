"""The words on a card that say what kind of book it is, where its title and author would mislead."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue, Ref
from graph.kinds import Kind
from graph.text.labels import choose_label

# How many languages or forms a card names.
MAX_VALUES = 3


def card_details(localized: LocalizedCatalogue, refs: Sequence[Ref]) -> dict[int, list[str]]:
    """Return the details of the works in one list, by number.

    A non-book has its medium, and a derived work says how it is derived. Twins, which have the same title and
    share an author, have their languages and forms where those differ.
    """
    works = [ref for ref in refs if ref.thing.kind is Kind.WORK]
    details: dict[int, list[str]] = defaultdict(list)
    for ref in works:
        if mark := _mark(localized, ref.thing.number):
            details[ref.thing.number].append(mark)
    for twins in _twins(localized, works):
        for field in (fields.LANGUAGES, fields.FORM):
            values = {work: tuple(localized.directory.targets(work, field).tolist()) for work in twins}
            if len(set(values.values())) > 1:
                localized.refs_by_number(value for found in values.values() for value in found)
                for work in filter(values.get, twins):
                    details[work].append(_names(localized, values[work]))
    return details


def _mark(localized: LocalizedCatalogue, work: int) -> str:
    """Return the name of a work's medium or derivation, or an empty string for an ordinary book."""
    directory = localized.directory
    if directory.things["non_book"][work]:
        return _names(localized, directory.targets(work, fields.MEDIUM))
    if not directory.things["derived"][work]:
        return ""
    if len(stated := directory.targets(work, fields.DERIVATION)):
        return _names(localized, stated)
    holds_others = len(directory.sources(work, fields.COLLECTIONS)) > 1
    return choose_label(v.OMNIBUS if holds_others else v.STUDY, (), (), localized.language).text


def _twins(localized: LocalizedCatalogue, works: Sequence[Ref]) -> list[set[int]]:
    """Return each group of works that have one title, and an author in common or none at all."""
    by_title = defaultdict(set)
    for ref in works:
        by_title[ref.label.casefold()].add(ref.thing.number)
    groups = []
    for namesakes in by_title.values():
        if len(namesakes) > 1:
            by_author = defaultdict(set)
            for work in namesakes:
                for author in localized.directory.targets(work, fields.AUTHORS).tolist() or [None]:
                    by_author[author].add(work)
            groups.append({work for shared in by_author.values() if len(shared) > 1 for work in shared})
    return groups


def _names(localized: LocalizedCatalogue, numbers: Iterable[int]) -> str:
    names = sorted(ref.label for ref in localized.refs_by_number(numbers))
    return ", ".join(names[:MAX_VALUES]) + (" …" if len(names) > MAX_VALUES else "")
