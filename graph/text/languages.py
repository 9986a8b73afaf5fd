"""Languages of the catalogue: Lexvo IRIs, the tags of literals, and names for readers."""

from functools import lru_cache

from babel import Locale
from babel.core import get_global

from graph.vocabulary import LEXVO, LEXVO_FAMILIES

PORTAL_LANGUAGES = ("fi", "sv", "en")

# MARC uses the bibliographic codes of ISO 639-2 where ISO 639-3 has these.
_BIBLIOGRAPHIC = {
    "alb": "sqi", "arm": "hye", "baq": "eus", "bur": "mya", "chi": "zho", "cze": "ces", "dut": "nld",
    "fre": "fra", "geo": "kat", "ger": "deu", "gre": "ell", "ice": "isl", "mac": "mkd", "mao": "mri",
    "may": "msa", "per": "fas", "rum": "ron", "scc": "srp", "scr": "hrv", "slo": "slk", "tib": "bod",
    "wel": "cym",
}  # fmt: skip
# Babel would make Filipino of Tagalog, and Serbian of Serbo-Croatian.
_UNALIASED = {"tgl": "tl", "hbs": "sh"}
# Babel has no names for families of languages.
_FAMILIES = {"smi": {"fi": "saame", "sv": "samiska", "en": "Sámi"}}


def language_iri(code: str) -> str:
    """Return the Lexvo IRI for a three-letter MARC or ISO 639-3 code."""
    return LEXVO + _BIBLIOGRAPHIC.get(code, code)


@lru_cache(maxsize=1024)
def language_tag(value: str) -> str:
    """Return the BCP 47 tag ("fi") for a Lexvo IRI or a code ("fin"), or "" if the value is neither."""
    code = value.removeprefix(LEXVO).removeprefix(LEXVO_FAMILIES).lower()
    if not (code.isascii() and code.isalpha() and len(code) in (2, 3)):
        return ""
    code = _BIBLIOGRAPHIC.get(code, code)
    if code in _UNALIASED:
        return _UNALIASED[code]
    short = str(get_global("language_aliases").get(code, code)).partition("_")[0]
    return short if len(short) == 2 and len(code) == 3 else code


@lru_cache(maxsize=4096)
def language_name(tag: str, reader: str) -> str:
    """Return the name of the language `tag` in the language `reader`, or the tag if it has no known name."""
    return _FAMILIES.get(tag, {}).get(reader) or str(Locale(reader).languages.get(tag, tag))
