"""Finds what must be known of the whole graph before one thing can be read: aliases and literary forms."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from graph import vocabulary as v
from graph.access.loader import LABELS, Aliases, TripleLoader
from graph.text.labels import FORMS


def _reachable(start: Iterable[str], neighbours: Mapping[str, set[str]]) -> set[str]:
    found, pending = set(start), list(start)
    while pending:
        new = neighbours.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found


def find_aliases(loader: TripleLoader) -> Aliases:
    """Group the IRIs that `owl:sameAs` or a merge joins, and choose a canonical IRI for each group.

    An IRI that has not been merged away is preferred, then one that the data describes, and then a published
    one over one that the portal minted.
    """
    same: dict[str, set[str]] = defaultdict(set)
    for term in (v.IDENTICAL, v.MERGED_INTO):
        loader.load_columns((term,))
        for subject in loader.column(term):
            for other in loader.links(subject, term):
                same[subject].add(other)
                same[other].add(subject)
    loader.load(same, (v.TYPE, *LABELS))

    def preference(iri: str) -> tuple[bool, bool, bool, bool, str]:
        is_merged = bool(loader.values(iri, v.MERGED_INTO))
        is_unnamed = not loader.values(iri, *LABELS)
        is_untyped = not loader.values(iri, v.TYPE)
        return is_merged, is_unnamed, is_untyped, iri.startswith(v.OWN), iri

    canonical: dict[str, str] = {}
    for iri in same:
        if iri not in canonical:
            group = _reachable([iri], same)
            canonical |= dict.fromkeys(group, min(group, key=preference))
    return Aliases({alias: iri for alias, iri in canonical.items() if alias != iri})


def find_forms(loader: TripleLoader) -> set[str]:
    """Return the IRIs of the known literary forms, and of every class that the data puts below them."""
    forms = new = {loader.aliases.resolve(form) for form in FORMS}
    while new := set().union(*loader.referrers(new, (v.SUBCLASS_OF,)).values()) - forms:
        forms = forms | new
    return forms
