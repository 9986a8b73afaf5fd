"""Turn Library of Congress subject strings into 6XX fields.

A string such as "Orphans -- England -- Fiction" does not say what its parts are, so that is guessed.
"""

import re
from collections.abc import Iterable

from babel import Locale

from ingest.readers import names

_FORM = re.compile(
    r"(?:Juvenile )?(?:fiction|drama|poetry|literature)|Humor|Romances"
    r"|Legends|Folklore|Biography|Periodicals|Comic books.*",
    re.I,
)
_GENRE = re.compile(
    r"(?:[\w'-]+ ){0,3}(?:fiction|stories|tales|poetry|poems|drama|plays|novels?|fables|rhymes|ballads"
    r"|romances|satire|bildungsromans|robinsonades|tragedies|comedies|tragicomedy|farces"
    r"|sonnets|sagas|parodies|allegories)"
    r"(?: \(\w+\))?(?:, [A-Z][\w -]+)?|Picture books for children|Short story",
    re.IGNORECASE,
)
_PERIOD = re.compile(r"\d\d(?:st|nd|rd|th) century|\b\d{3,4}-|, \d{4}$|^To \d|B\.C\.")
_EVENT = re.compile(
    r"\b(?:Wars?|Revolution|Rebellion|Battle|Siege|Crusades?|Expedition|Massacre|Dynasty|period|history)\b"
)
_LIFE_DATES = re.compile(r", (?:active |approximately )?(?:\d{1,4}\??(?: B\.C\.)?-|-\d)")
_NAME_AND_TITLE = re.compile(r"(.*?\d)\. (\D.*)")
_CHARACTER = re.compile(r"\((?:Fictitious|Legendary) character")
_QUALIFIER = re.compile(r" \(([^()]*)\)$")
_ABBREVIATED_PLACE = re.compile(
    r"(?:[A-Z][a-z]{0,4}\. ?){1,2}(?:State)?|Planet|State|Extinct city|Imaginary place"
)
# Only places are subdivided so.
_PLACE_SUBDIVISIONS = frozenset({"Description and travel", "Discovery and exploration"})

# The tag, the first indicator and the subfields.
SubjectField = tuple[str, str, list[tuple[str, str]]]


def split_terms(string: str) -> list[str]:
    """Return the main term of a subject string, followed by its subdivisions."""
    return [part for text in string.split(" -- ") if (part := text.strip())]


def is_genre(term: str) -> bool:
    """Return whether a main term names a genre or a form, as "Sea stories" does."""
    return bool(_GENRE.fullmatch(term))


class SubjectParser:
    """A parser of subject strings, which learns from a catalogue's `strings` which terms are places."""

    def __init__(self, strings: Iterable[str] = ()) -> None:
        self._places = {*Locale("en").territories.values(), "England", "Scotland", "Wales", "Great Britain"}
        for terms in map(split_terms, strings):
            if terms[1:] and terms[1] in _PLACE_SUBDIVISIONS:
                self._places.add(terms[0])
        # As a subdivision, "London (England)" is "England -- London".
        self._unqualified_places = {_QUALIFIER.sub("", place) for place in self._places}

    def parse(self, string: str) -> SubjectField:
        """Return the tag, the first indicator and the subfields for a subject string."""
        main, *rest = split_terms(string) or [""]
        tag, indicator, subfields = self._parse_main_term(main)
        for term in rest:
            if _FORM.fullmatch(term):
                code = "v"
            elif self._is_place(term) or (term in self._unqualified_places and subfields[-1][0] == "z"):
                code = "z"
            else:
                code = "y" if _PERIOD.search(term) else "x"
            subfields.append((code, term))
        return tag, indicator, subfields

    def _parse_main_term(self, term: str) -> SubjectField:
        if _CHARACTER.search(term):
            name, _, qualifier = term.partition(" (")
            indicator = "1" if "," in name else "0"
            return "600", indicator, [("a", name), ("c", f"({qualifier}" if qualifier else "")]
        if self._is_place(term):
            return "651", " ", [("a", term)]
        if _LIFE_DATES.search(term) and not _EVENT.search(term):
            found = _NAME_AND_TITLE.fullmatch(term)
            person, title = found.groups() if found else (term, "")
            heading = names.parse_heading(person)
            return "600", heading.indicator, [*heading.subfields(), ("t", title)]
        tag = "655" if is_genre(term) else "650"
        return tag, " ", [("a", term)]

    def _is_place(self, term: str) -> bool:
        if term in self._places:
            return True
        found = _QUALIFIER.search(term)
        within = re.split(r", | and | : |-", found[1])[-1] if found else ""
        return within in self._places or bool(_ABBREVIATED_PLACE.fullmatch(within))
