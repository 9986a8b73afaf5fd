"""Joins subject headings to the concepts of loaded vocabularies, and to each other, by their labels."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import cast

from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.directory.identity import equivalent_concepts, group_iris
from graph.rdf.sparql import query
from graph.rdf.terms import Statement, Text
from graph.runtime.batches import batches
from graph.stores.base import Store
from graph.subjects.genres import GENRES, genre_named
from graph.subjects.synonyms import synonym_of
from graph.subjects.vocabularies import CONCEPT_CLASSES, GENRE_NAMESPACES, KAUNO, TOPICAL_NAMESPACES
from graph.text.languages import PORTAL_LANGUAGES
from ingest.marc.draft import Heading
from ingest.marc.text import fold, unqualified
from ingest.statements.described import told_apart

# A shorter word may mean something else in another language: a Swedish "gift" is no English one.
MIN_LENGTH_IN_ANY_LANGUAGE = 8

# Finnish writes a foreign name in either way: Šanghai and Shanghai.
_DIGRAPHS = str.maketrans({"Š": "Sh", "š": "sh", "Ž": "Zh", "ž": "zh"})
_LAST_SEGMENT = re.compile(r"[^/#:]*$")


def match_headings(store: Store, headings: Sequence[Heading]) -> Iterator[Statement]:
    """Yield the statements that make a heading one thing with the concept that has its label.

    For example, KAUNO's "noidat" may not be loaded while YSO's is. The two then share a page, YSO's
    Swedish and English names, and its place in the hierarchy.

    What a librarian has told apart stays so.
    """
    if not headings:
        return
    labels: dict[str, set[Text]] = defaultdict(set)
    for iri, label in headings:
        labels[iri].add(label)
    loader = TripleLoader(store, Aliases({}))
    loader.load(labels, (v.TYPE,))
    loaded = {iri for iri in labels if any(cls in CONCEPT_CLASSES for cls in loader.links(iri, v.TYPE))}
    places = {iri for iri in labels if v.PLACE_CLASS in loader.links(iri, v.TYPE)}

    in_country = _take_names_with_country(labels, places)
    matches = _Vocabularies(loader, labels, places).matches()
    matches |= _genres({iri: labels[iri] for iri in labels.keys() - loaded})
    borrowers = {
        iri: concept
        for iri, concept in matches.items()
        if iri in loaded or _are_genre_and_topic(iri, concept)
    }
    yield from _borrowed_labels(loader, borrowers)
    joins = [(iri, concept) for iri, concept in matches.items() if iri not in borrowers]
    joins += _namesakes({iri: labels[iri] for iri in labels.keys() - matches.keys() - loaded}, places)
    joins += (
        (iri, in_country[label.text])
        for iri in places - matches.keys() - loaded
        for label in labels[iri]
        if in_country.get(label.text, iri) != iri
    )
    yield from ((one, v.IDENTICAL, other) for one, other in _without_parted(joins, told_apart(store)))


def _take_names_with_country(labels: Mapping[str, set[Text]], places: Collection[str]) -> dict[str, str]:
    """Remove labels such as "Devon (England)" from the places that also have the plain one, "Devon".

    Returns the place of each such label, unless records put that place in several countries.
    """
    found = {}
    for iri in sorted(places):
        plain = {label.text for label in labels[iri] if "(" not in label.text}
        qualified = {label for label in labels[iri] if "(" in label.text and unqualified(label.text) in plain}
        labels[iri].difference_update(qualified)
        if len(texts := {label.text for label in qualified}) == 1:
            found[texts.pop()] = iri
    return found


class _Vocabularies:
    """The concepts of the loaded vocabularies that bear the labels of some headings."""

    def __init__(
        self, loader: TripleLoader, labels: Mapping[str, set[Text]], places: Collection[str]
    ) -> None:
        self._loader = loader
        self._classes = [
            cls
            for cls in CONCEPT_CLASSES
            if list(loader.store.select(query("ingest/vocabulary", concept_class=[cls])))
        ]
        self._spellings = {
            iri: _spellings(labels[iri], is_place=iri in places) for iri in labels if self._classes
        }
        wanted = {name for groups in self._spellings.values() for names in groups for name in names}
        self._bearers = {term: self._bearers_of(term, wanted) for term in (v.NAME, v.OTHER_NAME)}
        loader.load(
            {each for by_name in self._bearers.values() for found in by_name.values() for each in found},
            (v.NAME,),
        )
        groups = group_iris(equivalent_concepts(loader)) if self._classes else []
        self._group = {iri: min(group) for group in groups for iri in group}

    def matches(self) -> dict[str, str]:
        """Map each heading that has exactly one concept's label to that concept."""
        return {iri: concept for iri in self._spellings if (concept := self._only(self._candidates(iri)))}

    def _bearers_of(self, term: str, names: set[Text]) -> dict[Text, set[str]]:
        bearers = defaultdict(set)
        for cls in self._classes:
            for batch in batches(names):
                rows = self._loader.store.select(
                    query("ingest/concepts", names=batch, term=[term], concept_class=[cls])
                )
                for name, concept in cast(Iterator[tuple[Text, str]], rows):
                    bearers[name].add(concept)
        return bearers

    def _candidates(self, iri: str) -> set[str]:
        """Return the concepts that bear the likeliest of a heading's spellings that any concept bears."""
        # A heading with an ID is a concept of its own, and another's entry term may be a narrower one.
        terms = (v.NAME, v.OTHER_NAME) if iri.startswith(v.OWN) else (v.NAME,)
        for names in self._spellings[iri]:
            for term in terms:
                bearers = {concept for name in names for concept in self._bearers[term].get(name, ())}
                if found := {concept for concept in bearers if _may_be(iri, concept)}:
                    return found
        return set()

    def _only(self, concepts: set[str]) -> str:
        """Return the concept that is meant, or "". Between vocabularies, the most names win."""
        distinct = {self._group.get(concept, concept): concept for concept in sorted(concepts)}.values()
        if not distinct or _share_a_vocabulary(distinct):
            return ""
        return max(distinct, key=lambda concept: len(self._loader.values(concept, v.NAME)))


def _spellings(labels: set[Text], *, is_place: bool) -> list[set[Text]]:
    """Return the sets of labels that a vocabulary may have for a heading, the likeliest set first."""
    own = {
        Text(label.text, language)
        for label in labels
        for language in ([label.language] if label.language else PORTAL_LANGUAGES)
    }
    # A record often says wrongly which language its headings are in.
    foreign = {
        Text(label.text, language)
        for label in labels
        for language in PORTAL_LANGUAGES
        if is_place or len(label.text) >= MIN_LENGTH_IN_ANY_LANGUAGE
    }
    if is_place:
        return [own, foreign, {Text(label.text.translate(_DIGRAPHS), label.language) for label in foreign}]
    if synonyms := {Text(name, "en") for label in labels if (name := synonym_of(label.text))}:
        return [own, synonyms]
    # Cataloguers begin a heading with a capital, and Finto's vocabularies do so only in names.
    # One such word is a name only in a Finnish heading: "Police" is not the Polish town.
    if any(" " in label.text or label.language == "fi" for label in labels):
        return [_lowered(own), own, _lowered(foreign), foreign]
    return [_lowered(own), _lowered(foreign)]


def _lowered(labels: set[Text]) -> set[Text]:
    return {Text(label.text[0].lower() + label.text[1:], label.language) for label in labels}


def _vocabulary(iri: str) -> str:
    return _LAST_SEGMENT.sub("", iri)


def _may_be(heading: str, concept: str) -> bool:
    if heading.startswith(GENRES):
        return concept.startswith(GENRE_NAMESPACES)
    return _vocabulary(heading) != _vocabulary(concept)


def _are_genre_and_topic(*iris: str) -> bool:
    return all(any(iri.startswith(each) for iri in iris) for each in (GENRE_NAMESPACES, TOPICAL_NAMESPACES))


def _share_a_vocabulary(iris: Iterable[str]) -> bool:
    """Return whether two of the IRIs are from one vocabulary, which has then told them apart."""
    vocabularies = [_vocabulary(iri) for iri in iris if not iri.startswith(v.OWN)]
    return len(set(vocabularies)) < len(vocabularies)


def _genres(labels: Mapping[str, set[Text]]) -> dict[str, str]:
    """Map each heading that has an ID to the common genre that all its labels name, if a record has that."""
    found = {}
    for iri, names in labels.items():
        if not iri.startswith((v.OWN, *TOPICAL_NAMESPACES, KAUNO)):
            genre, *others = {
                genre_named(name.text, loosely=iri.startswith(GENRE_NAMESPACES)) for name in names
            }
            if genre and not others and genre.iri in labels:
                found[iri] = genre.iri
    return found


def _borrowed_labels(loader: TripleLoader, matches: Mapping[str, str]) -> Iterator[Statement]:
    """Give concepts that stay apart from their namesakes the names in the languages that they lack."""
    loader.load(matches, (v.NAME,))
    for iri, concept in matches.items():
        own = {name.language for name in loader.texts(iri, v.NAME)}
        yield from (
            (iri, v.LABEL, name) for name in loader.texts(concept, v.NAME) if name.language not in own
        )


def _namesakes(labels: Mapping[str, set[Text]], places: Collection[str]) -> Iterator[tuple[str, str]]:
    """Yield pairs of headings that no loaded vocabulary has, and that are worded alike."""
    by_wording: dict[tuple[str, bool], dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for iri, names in labels.items():
        # An ID with two names in one language has been put on the wrong heading.
        if not iri.startswith(GENRES) and len({(name.language, fold(name.text)) for name in names}) == len(
            {name.language for name in names}
        ):
            for name in names:
                by_wording[fold(name.text), iri in places][name.language].add(iri)
    for (key, is_place), by_language in by_wording.items():
        groups = list(by_language.values())
        if is_place or len(key) >= MIN_LENGTH_IN_ANY_LANGUAGE or len(by_language.keys() - {""}) == 1:
            groups = [set().union(*groups)]
        for first, *others in map(sorted, groups):
            if not _share_a_vocabulary([first, *others]):
                yield from ((other, first) for other in others if not _are_genre_and_topic(first, other))


def _without_parted(joins: list[tuple[str, str]], apart: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the joins, without those of a heading that they would lead back to what it was parted from."""
    group_of = {iri: number for number, group in enumerate(group_iris(joins)) for iri in group}
    parted = {other for one, other in apart if group_of.get(one, one) == group_of.get(other, other)}
    return [pair for pair in joins if parted.isdisjoint(pair)]
