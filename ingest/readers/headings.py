"""Library of Congress subject strings as 6XX fields. A string does not say what its parts are."""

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
    r"(?: \(\w+\))?(?:, [A-Z][\w -]+)?|Picture books for children",
    re.IGNORECASE,
)
_PERIOD = re.compile(r"\d\d(?:st|nd|rd|th) century|\b\d{3,4}-|, \d{4}$|^To \d|B\.C\.")
_EVENT = re.compile(
    r"\b(?:Wars?|Revolution|Rebellion|Battle|Siege|Crusades?|Expedition|Massacre|Dynasty|period)\b"
)
_LIFE = re.compile(r", (?:active |approximately )?(?:\d{1,4}\??(?: B\.C\.)?-|-\d)")
_WORK = re.compile(r"(.*?\d)\. (\D.*)")
_CHARACTER = re.compile(r"\((?:Fictitious|Legendary) character")
_QUALIFIER = re.compile(r" \(([^()]*)\)$")
_ABBREVIATED_PLACE = re.compile(
    r"(?:[A-Z][a-z]{0,4}\. ?){1,2}(?:State)?|Planet|State|Extinct city|Imaginary place"
)
# Only places are subdivided so.
_OF_PLACES = frozenset(
    {"Description and travel", "Guidebooks", "Foreign relations", "Discovery and exploration"}
)

Heading = tuple[str, str, list[tuple[str, str]]]


def parts(string: str) -> list[str]:
    return [part for text in string.split(" -- ") if (part := text.strip())]


def is_genre(term: str) -> bool:
    return bool(_GENRE.fullmatch(term))


class Headings:
    """Learns which terms are places from how all of a catalogue's `strings` use them."""

    def __init__(self, strings: Iterable[str] = ()) -> None:
        self._places = {*Locale("en").territories.values(), "England", "Scotland", "Wales", "Great Britain"}
        for terms in map(parts, strings):
            if terms[1:] and terms[1] in _OF_PLACES:
                self._places.add(terms[0])
        # As a subdivision, "London (England)" is "England -- London".
        self._local = {_QUALIFIER.sub("", place) for place in self._places}

    def field(self, string: str) -> Heading:
        """The tag, first indicator and subfields."""
        main, *rest = parts(string) or [""]
        tag, indicator, subfields = self._main(main)
        for term in rest:
            if _FORM.fullmatch(term):
                code = "v"
            elif self._is_place(term) or (term in self._local and subfields[-1][0] == "z"):
                code = "z"
            else:
                code = "y" if _PERIOD.search(term) else "x"
            subfields.append((code, term))
        return tag, indicator, subfields

    def _main(self, term: str) -> Heading:
        if _CHARACTER.search(term):
            name, _, qualifier = term.partition(" (")
            return "600", "1" if "," in name else "0", [("a", name), ("c", qualifier and f"({qualifier}")]
        if self._is_place(term):
            return "651", " ", [("a", term)]
        if _LIFE.search(term) and not _EVENT.search(term):
            person, title = found.groups() if (found := _WORK.fullmatch(term)) else (term, "")
            heading = names.heading(person)
            return "600", heading.indicator, [*heading.subfields(), ("t", title)]
        return "655" if is_genre(term) else "650", " ", [("a", term)]

    def _is_place(self, term: str) -> bool:
        if term in self._places:
            return True
        found = _QUALIFIER.search(term)
        within = re.split(r", | and | : |-", found[1])[-1] if found else ""
        return within in self._places or bool(_ABBREVIATED_PLACE.fullmatch(within))
