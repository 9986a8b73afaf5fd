"""Names as tables have them: catalogue headings, or "Forename Surname" as people type it."""

import re
from typing import NamedTuple

_DATES = re.compile(
    r"(?:, *| +\(?)((?:(?:active|approximately|fl\.|ca\.|[bds]\.) )*[-–]?\d{1,4}"
    r"(?:\??(?: BCE?)? ?[-–].*|(?:st|nd|rd|th) cent.*| B\.?C.*|(?<=\d{3})\??))$"
)
_FULLER = re.compile(r" (\([^()]*\))")
_BODY = re.compile(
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
_OTHERS = re.compile(r",? (?:et al|ym|m\. ?fl)\.?$", re.IGNORECASE)
_BETWEEN = re.compile(r"[;|\r\n]| / ")
_AND = re.compile(r",? (?:&|ja|och|and) ")
_ROLE = re.compile(
    r" ?[(\[]((?:toim|red|eds?\b|edit|suom|käänt|övers|transl|kuv|ill)[\w.]*)[)\]]", re.IGNORECASE
)
_SUFFIX = re.compile(r",? ([JS]r\.?)$")
_PARTICLES = frozenset(
    {"af", "av", "da", "de", "del", "della", "den", "der", "di", "du", "la", "le", "van", "von"}
)


class Name(NamedTuple):
    name: str
    fuller: str = ""
    epithet: str = ""
    dates: str = ""
    roles: tuple[str, ...] = ()
    is_body: bool = False

    @property
    def indicator(self) -> str:
        return "2" if self.is_body else "1" if "," in self.name else "0"

    def subfields(self) -> list[tuple[str, str]]:
        return [("a", self.name), ("q", self.fuller), ("c", self.epithet), ("d", self.dates)]


def is_nobody(text: str) -> bool:
    return bool(_NOBODY.fullmatch(text.strip()))


def heading(text: str, roles: tuple[str, ...] = ()) -> Name:
    """Takes apart "Wingate, F. R. (Francis Reginald), Sir, 1861-1953"."""
    text, dates = _without_dates(text)
    if not dates and _BODY.search(text) and not re.fullmatch(r"\w+, [\w. ]+", text):
        return Name(text, roles=roles, is_body=True)
    fuller = found[1] if "," in text and (found := _FULLER.search(text)) else ""
    parts = [part.strip() for part in (_FULLER.sub("", text, 1) if fuller else text).split(",")]
    # "Marguerite, Queen, consort of…" and "Thomas, à Kempis" have no surname.
    named = (
        1
        if parts[1:] and re.match(r"(?:King|Queen|Emperor|Empress|Saint|Pope)(?:$| of )|of ", parts[1])
        else 2
    )
    return Name(", ".join(parts[:named]), fuller, ", ".join(parts[named:]), dates, roles)


def _without_dates(text: str) -> tuple[str, str]:
    found = _DATES.search(text)
    return (text[: found.start()].strip(), found[1].rstrip(")")) if found else (text.strip(), "")


def typed(cell: str, role: str, notes: list[str]) -> list[Name]:
    """Everyone in a cell."""
    names = []
    for listed in _BETWEEN.split(cell):
        listed = _OTHERS.sub("", " ".join(listed.split()))
        parts = [listed] if _BODY.search(listed) else _AND.split(listed)
        # "Sinikka ja Tiina Nopola" share a surname.
        if len(parts) == 2 and "," not in listed and " " not in parts[0] and _is_full_name(parts[1]):
            parts[0] += " " + parts[1].split()[-1]
        for part in parts:
            stated = _ROLE.search(part)
            roles = (stated[1].lower(),) if stated else (role,)
            people = _at_commas(_ROLE.sub("", part), notes)
            names += [_inverted(person, roles) for person in people if not is_nobody(person)]
    return names


def _at_commas(text: str, notes: list[str]) -> list[str]:
    """A comma may part two people, or a surname from its forenames."""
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


def _inverted(text: str, roles: tuple[str, ...]) -> Name:
    plain, dates = _without_dates(text)
    suffix = _SUFFIX.search(plain)
    words = _SUFFIX.sub("", plain).split()
    if len(words) < 2 or re.search(r"[,(]", " ".join(words)) or _BODY.search(plain):
        return heading(text, roles)
    if re.fullmatch(r"(?:\w\.-?)+", words[-1]) and not words[0].endswith("."):
        # "Tolkien J. R. R." is in order already.
        surname, forenames = words[:1], words[1:]
    else:
        # As catalogues have them: "Le Guin, Ursula K.", but "Goethe, Johann Wolfgang von".
        at = len(words) - 1
        while (
            at > 1
            and words[at - 1].lower() in _PARTICLES
            and (words[at - 1].istitle() or words[at - 1] == "le")
        ):
            at -= 1
        surname, forenames = words[at:], words[:at]
    return Name(f"{' '.join(surname)}, {' '.join(forenames)}", "", suffix[1] if suffix else "", dates, roles)
