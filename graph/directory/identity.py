"""Finds what must be known of the whole graph before one thing can be read: aliases and literary forms."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from graph import vocabulary as v
from graph.access.loader import LABELS, Aliases, TripleLoader
from graph.subjects.vocabularies import EQUIVALENT, HEADINGS, REPLACED_BY
from graph.text.labels import FORMS

_PORTAL_TERMS = frozenset(term for name, term in vars(v).items() if name.isupper() and isinstance(term, str))
_CONCEPT_CLASSES = {v.CONCEPT, v.KEYWORD_CLASS, v.PLACE_CLASS}


def _reachable(start: Iterable[str], neighbours: Mapping[str, set[str]]) -> set[str]:
    found, pending = set(start), list(start)
    while pending:
        new = neighbours.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found


def group_iris(pairs: Iterable[tuple[str, str]]) -> list[set[str]]:
    """Return the groups of IRIs that the pairs join, directly or through others."""
    same: dict[str, set[str]] = defaultdict(set)
    for one, other in pairs:
        same[one].add(other)
        same[other].add(one)
    groups = []
    seen: set[str] = set()
    for iri in same:
        if iri not in seen:
            groups.append(_reachable([iri], same))
            seen |= groups[-1]
    return groups


def find_aliases(loader: TripleLoader) -> Aliases:
    """Group the IRIs that `owl:sameAs`, a merge or a vocabulary joins, and choose a canonical IRI for each.

    An IRI that has not been merged away is preferred, then one that the data describes, then a concept that
    has not been retired, and then a published one over one that the portal minted.
    """
    loader.load_columns((v.IDENTICAL, v.MERGED_INTO))
    links = [
        (subject, other)
        for term in (v.IDENTICAL, v.MERGED_INTO)
        for subject in loader.column(term)
        for other in loader.links(subject, term)
    ]
    groups = group_iris([*links, *equivalent_concepts(loader)])
    loader.load(set().union(*groups), (v.TYPE, *LABELS))

    def preference(iri: str) -> tuple[tuple[bool, ...], str]:
        is_merged = bool(loader.values(iri, v.MERGED_INTO))
        is_unnamed = not loader.values(iri, *LABELS)
        is_retired = bool(loader.values(iri, *REPLACED_BY))
        is_untyped = not loader.values(iri, v.TYPE)
        # A heading gives way to the concept that a vocabulary or the portal's own list describes.
        is_heading = iri.startswith(HEADINGS) or not loader.values(iri, v.NAME)
        return (is_merged, is_unnamed, is_retired, is_untyped, iri.startswith(v.OWN), is_heading), iri

    canonical: dict[str, str] = {}
    for group in groups:
        canonical |= dict.fromkeys(group, min(group, key=preference))
    return Aliases({alias: iri for alias, iri in canonical.items() if alias != iri})


def equivalent_concepts(loader: TripleLoader) -> list[tuple[str, str]]:
    """Return the pairs of concepts that vocabularies call equivalent, and retired ones with their successors.

    A concept that was divided among several successors is none of them. The portal's own terms, such as the
    class of novels, are left out, since the code knows them by their IRIs.
    """
    loader.load_columns((*EQUIVALENT, *REPLACED_BY))
    pairs = [
        (one, other)
        for term in EQUIVALENT
        for one in loader.column(term)
        for other in loader.links(one, term)
    ]
    retired = {one for term in REPLACED_BY for one in loader.column(term)}
    # A book may be replaced by a later one too, and is not the same for that.
    loader.load(retired, (v.TYPE,))
    for one in retired:
        successors = loader.links(one, *REPLACED_BY)
        if len(successors) == 1 and _PORTAL_TERMS.isdisjoint(
            set(loader.links(one, v.TYPE)) - _CONCEPT_CLASSES
        ):
            pairs.append((one, successors[0]))
    return [pair for pair in pairs if _PORTAL_TERMS.isdisjoint(pair)]


def find_forms(loader: TripleLoader) -> set[str]:
    """Return the IRIs of the known literary forms, and of every class that the data puts below them."""
    forms = new = {loader.aliases.resolve(form) for form in FORMS}
    while new := set().union(*loader.referrers(new, (v.SUBCLASS_OF,)).values()) - forms:
        forms = forms | new
    return forms
