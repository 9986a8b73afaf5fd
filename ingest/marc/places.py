"""Telling a place from a topic, in a Library of Congress heading that has lost its subfields."""

import re

from ingest.marc.known_places import is_large_place
from ingest.marc.text import bare

# Regions that LC uses as it does countries, and its abbreviations for states and provinces.
_REGIONS = re.compile(
    r"England|Scotland|Wales|Great Britain|Soviet Union|Scandinavia|Lapland|Korea|Turkey|Rome|Italy"
    r"|(?:[A-Z]\.){2}|Ala|Ariz|Ark|Calif|Colo|Conn|Del|Fla|Ga|Ill|Ind|Kan|Ky|La|Mass|Md|Me|Mich|Minn|Miss|Mo"
    r"|Mont|Neb|Nev|Okla|Or|Pa|Tenn|Tex|Va|Vt|Wash|Wis|Wyo|Ohio|Iowa|Utah|Idaho|Alaska|Hawaii|Ont|Québec|State"
    r"|Imaginary place|Lieu imaginaire|Planet|fiktiivinen paikka|fiktiv plats|fiktivt sted"
)
# These mean places only as qualifiers.
_COMMON_WORDS = frozenset({"Ark", "Miss", "Mass", "Me", "Or", "State", "Wash", "Planet"})
_QUALIFIER = re.compile(r"\((?:[^()]*, )?([^(),]+)\)$")


def is_place(term: str) -> bool:
    """Whether it is a country, or has one as its qualifier: "London (England)"."""
    term = bare(term)
    found = _QUALIFIER.search(term)
    if term in _COMMON_WORDS:
        return False
    name = found[1] if found else term
    return is_large_place(name) or bool(_REGIONS.fullmatch(name) or _REGIONS.fullmatch(name.rstrip(".")))
