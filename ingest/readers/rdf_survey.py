"""Notice an RDF file that would add nothing to the portal, because it is in another vocabulary."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from graph import vocabulary as v

_OWN_NAMESPACES = tuple(f"<{namespace}" for namespace in (v.K, v.KS, v.AN, v.SAHA, v.T))
_TYPE = f"<{v.TYPE}>"
# A file without classes may still add names, links and coordinates to things that other files describe.
_USEFUL_NAMESPACES = (v.SKOS, v.FOAF, v.GEO, v.OWL, v.RDFS, v.DESCRIPTION, v.ISBN)
_DUBLIN_CORE_TITLES = {v.DCE + "title", "http://purl.org/dc/terms/title"}
# What vocabularies call their classes, without the namespace.
_BOOK_CLASS = re.compile(
    r".*[/#:](?:e?book|novel|(?:creative|written)?work|expression|manifestation|instance|text"
    r"|bibliographicresource)",
    re.IGNORECASE,
)
_OTHER_CLASS = re.compile(
    r".*(?:concept|person|agent|organi[sz]ation|place|feature|city|country)", re.IGNORECASE
)
_VOCABULARIES = {
    "schema.org/": "schema.org",
    "/bibframe/": "BIBFRAME",
    "id.kb.se/vocab/": "the vocabulary of Libris",
    "/ontology/bibo/": "BIBO",
    "purl.org/dc/": "Dublin Core",
    "gutenberg.org/": "Project Gutenberg's vocabulary",
}
_NO_WORKS = "it describes no works that the portal can show"
_ADVICE = (
    "Books are read only in BookSampo's vocabulary (http://www.yso.fi/onto/kaunokki#). "
    "Convert the file to that, or import the books as MARC 21 or as a spreadsheet."
)


class Survey:
    """The classes and properties of one RDF file, noted as its statements pass."""

    def __init__(self) -> None:
        self._is_in_own_vocabulary = False
        self._classes: Counter[str] = Counter()
        self._properties: set[str] = set()

    def watch(self, lines: Iterable[str]) -> Iterator[str]:
        """Yield lines of N-Triples as they are, and note their terms."""
        rest = iter(lines)
        for line in rest:
            yield line
            _, predicate, value = line.split(" ", 2)
            term = value.removesuffix(" .\n") if predicate == _TYPE else predicate
            if term.startswith(_OWN_NAMESPACES):
                self._is_in_own_vocabulary = True
                break
            if predicate == _TYPE:
                self._classes[term[1:-1][:500]] += 1
            else:
                self._properties.add(term[1:-1])
        yield from rest

    def warning(self) -> str:
        """Return what to tell the user, or "" if the file has works, or only concepts, places or people."""
        if self._is_in_own_vocabulary:
            return ""
        books = [name for name, _ in self._classes.most_common() if _BOOK_CLASS.fullmatch(name)]
        # A vocabulary may cite a few books as its sources.
        if books and self._classes[books[0]] * 100 > self._classes[v.CONCEPT]:
            name = next(
                (name for part, name in _VOCABULARIES.items() if part in books[0]), "another vocabulary"
            )
            return f"{_NO_WORKS}: its books are in {name} (<{books[0]}>). {_ADVICE}"
        if any(map(_OTHER_CLASS.fullmatch, self._classes)) or v.LATITUDE in self._properties:
            return ""
        if self._properties & _DUBLIN_CORE_TITLES and not self._has_property_in((v.SKOS,)):
            return f"{_NO_WORKS}: it is in Dublin Core. {_ADVICE}"
        if self._has_property_in(_USEFUL_NAMESPACES):
            return ""
        return f"it describes no works, people, places or concepts that the portal can show. {_ADVICE}"

    def _has_property_in(self, namespaces: tuple[str, ...]) -> bool:
        return any(name.startswith(namespaces) for name in self._properties)
