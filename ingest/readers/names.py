"""Parse the names in a table: catalogue headings, or "Forename Surname" as people type it."""

import re
from typing import NamedTuple

_DATES = re.compile(
    r"(?:, *| +\(?)((?:(?:active|approximately|fl\.|ca\.|[bds]\.) )*[-–]?\d{1,4}"
    r"(?:\??(?: BCE?)? ?[-–].*|(?:st|nd|rd|th) cent.*| B\.?C.*|(?<=\d{3})\??))$"
)
_FULLER_FORM = re.compile(r" (\([^()]*\))")
_CORPORATE_BODY = re.compile(
    r"\b(?:company|co\.|inc\.|ltd|society|association|library|museum|university|college|department|committee"
    r"|commission|church|club|council|institut\w+|project|press|school|united states|great britain"
    r"|oy|ry|\w*(?:yhdistys|kirjasto|seura|työryhmä|förening(?:en)?|sällskap(?:et)?|bibliotek(?:et)?))(?!\w)",
    re.IGNORECASE,
)
_NOBODY = re.compile(
    r"various(?: authors)?|anon(?:\.|ymous|yymi|ym)?|unknown|tuntematon|okänd|useita(?: tekijöitä)?"
    r"|flera(?: författare)?|n/a|\W*",
    re.IGNORECASE,
)
_ET_AL = re.compile(r",? (?:et al|ym|m\. ?fl)\.?$", re.IGNORECASE)
_NAME_SEPARATOR = re.compile(r"[;|\r\n]| / ")
_AND = re.compile(r",? (?:&|ja|och|and) ")
_ROLE = re.compile(
    r" ?[(\[]((?:toim|red|eds?\b|edit|suom|käänt|övers|transl|kuv|ill)[\w.]*)[)\]]", re.IGNORECASE
)
_TITLE_OF_RANK = re.compile(r"(?:King|Queen|Emperor|Empress|Saint|Pope)(?:$| of )|of ")
_SUFFIX = re.compile(r",? ([JS]r\.?)$")
_PARTICLES = frozenset(
    {"af", "av", "da", "de", "del", "della", "den", "der", "di", "du", "la", "le", "van", "von"}
)


class Name(NamedTuple):
    """The name of a person or a corporate body, in the parts that a MARC heading has."""

    name: str
    # The initials written out, such as "(Francis Reginald)".
    fuller: str = ""
    epithet: str = ""
    dates: str = ""
    roles: tuple[str, ...] = ()
    is_body: bool = False

    @property
    def indicator(self) -> str:
        """The first indicator of the heading: 0 for a forename, 1 for a surname first, and 2 for a body."""
        if self.is_body:
            return "2"
        return "1" if "," in self.name else "0"

    def subfields(self) -> list[tuple[str, str]]:
        """Return the heading's subfields as codes and values. Some values may be empty."""
        return [("a", self.name), ("q", self.fuller), ("c", self.epithet), ("d", self.dates)]


def is_nobody(text: str) -> bool:
    """Return whether the text only stands in for a name, as "Various" and "Tuntematon" do."""
    return bool(_NOBODY.fullmatch(text.strip()))


def parse_heading(text: str, roles: tuple[str, ...] = ()) -> Name:
    """Take apart a catalogue heading, such as "Wingate, F. R. (Francis Reginald), Sir, 1861-1953"."""
    text, dates = _split_off_dates(text)
    if not dates and _CORPORATE_BODY.search(text) and not re.fullmatch(r"\w+, [\w. ]+", text):
        return Name(text, roles=roles, is_body=True)
    fuller = found[1] if "," in text and (found := _FULLER_FORM.search(text)) else ""
    parts = [part.strip() for part in (_FULLER_FORM.sub("", text, 1) if fuller else text).split(",")]
    # A name such as "Marguerite, Queen, consort of…" has no surname.
    name_length = 1 if len(parts) > 1 and _TITLE_OF_RANK.match(parts[1]) else 2
    return Name(", ".join(parts[:name_length]), fuller, ", ".join(parts[name_length:]), dates, roles)


def _split_off_dates(text: str) -> tuple[str, str]:
    found = _DATES.search(text)
    return (text[: found.start()].strip(), found[1].rstrip(")")) if found else (text.strip(), "")


def parse_cell(cell: str, role: str, notes: list[str]) -> list[Name]:
    """Return everyone whom a cell names, each with `role` unless the cell states another.

    A doubtful reading is added to `notes`.
    """
    names = []
    for listed in _NAME_SEPARATOR.split(cell):
        listed = _ET_AL.sub("", " ".join(listed.split()))
        parts = [listed] if _CORPORATE_BODY.search(listed) else _AND.split(listed)
        # "Sinikka ja Tiina Nopola" share a surname.
        if len(parts) == 2 and "," not in listed and " " not in parts[0] and _is_full_name(parts[1]):
            parts[0] += " " + parts[1].split()[-1]
        for part in parts:
            stated = _ROLE.search(part)
            roles = (stated[1].lower(),) if stated else (role,)
            people = _split_at_commas(_ROLE.sub("", part), notes)
            names += [_surname_first(person, roles) for person in people if not is_nobody(person)]
    return names


def _split_at_commas(text: str, notes: list[str]) -> list[str]:
    """Split a text into people. A comma may separate two people, or a surname from its forenames."""
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if len(parts) < 2 or re.search(r"[\d(]", text) or _SUFFIX.search(text):
        return [text.strip(", ")]
    if all(_is_full_name(part) for part in parts):
        if len(parts) == 2:
            notes.append(f"{text!r} was read as two people. If it is one, write the forenames first")
        return parts
    if len(parts) % 2 == 0:
        return [", ".join(parts[at : at + 2]) for at in range(0, len(parts), 2)]
    return [text]


def _is_full_name(text: str) -> bool:
    words = text.lower().split()
    return len(words) > 1 and not text.endswith(".") and _PARTICLES.isdisjoint((words[0], words[-1]))


def _surname_first(text: str, roles: tuple[str, ...]) -> Name:
    plain, dates = _split_off_dates(text)
    suffix = _SUFFIX.search(plain)
    words = _SUFFIX.sub("", plain).split()
    if len(words) < 2 or re.search(r"[,(]", " ".join(words)) or _CORPORATE_BODY.search(plain):
        return parse_heading(text, roles)
    if re.fullmatch(r"(?:\w\.-?)+", words[-1]) and not words[0].endswith("."):
        # "Tolkien J. R. R." is in order already.
        surname, forenames = words[:1], words[1:]
    else:
        # As catalogues have them: "Le Guin, Ursula K.", but "Goethe, Johann Wolfgang von".
        surname_start = len(words) - 1
        while (
            surname_start > 1
            and words[surname_start - 1].lower() in _PARTICLES
            and (words[surname_start - 1].istitle() or words[surname_start - 1] == "le")
        ):
            surname_start -= 1
        surname, forenames = words[surname_start:], words[:surname_start]
    return Name(f"{' '.join(surname)}, {' '.join(forenames)}", "", suffix[1] if suffix else "", dates, roles)
