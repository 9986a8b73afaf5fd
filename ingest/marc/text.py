"""Cataloguers' text, tidied for readers and folded for comparison."""

import re
import unicodedata
from functools import lru_cache

# Controls, lone surrogates, and the marks around words that do not count in filing.
_UNSEEN = re.compile(
    r"[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\ud800-\udfff\ufeff\ufffe\uffff]|<<|>>|¬"
)
_ABBREVIATION = re.compile(
    r"(?:(?<![\w'’])[^\W\d_]|\b(?:[JS]r|Mrs?|Dr|St|Co|Inc|Ltd|Bros|etc|[eE]d|[uU]ppl|eaa|jaa|[ef]Kr|ym)|\.)\.$"
)
_ARTICLE = re.compile(
    r"^\W*(?:(?:the|an?|en|ett?|ei|de[nt]?|der|die|das|eine?|les?|la|une?|el|los|las|una|il|het|een)\s+|l['’])"
    r"(?=\W*\w)",
    re.IGNORECASE,
)
_AND = re.compile(r" (?:and|ja|och|og|und),? ", re.IGNORECASE)
_QUALIFIER = re.compile(r" ?\([^()]*\)")


class _Folding(dict[int, str]):
    """A table for `str.translate` that fills itself."""

    def __missing__(self, point: int) -> str:
        letters = unicodedata.normalize("NFKD", chr(point)).casefold()
        self[point] = "".join(
            letter
            for letter in letters
            if unicodedata.category(letter)[0] in "LNM" and not "\u02b0" <= letter <= "\u036f"
        )
        return self[point]


# Å, ä and ö are letters, not accents: Sarkka and Särkkä are two families.
_FOLDING = _Folding(
    {ord(old): new for old, new in zip("åäöæø", "åäöäö", strict=True)},
)
# Foreign libraries drop the dots, and no author has two titles that differ only in them.
_UNDOTTED = str.maketrans("åäö", "aao")


def tidy(text: str) -> str:
    """Return the text in NFC, with single spaces and nothing invisible."""
    return unicodedata.normalize("NFC", " ".join(_UNSEEN.sub("", text).split()))


@lru_cache(maxsize=1 << 15)
def bare(text: str) -> str:
    """Return the text without the ISBD punctuation around it. The stop of an abbreviation stays."""
    text = text.lstrip(" /:;,=").rstrip(" /:;,=+")
    if text.endswith(".") and not _ABBREVIATION.search(text[-8:]):
        text = text[:-1].rstrip(" /:;,=")
    return _unbracketed(text)


def _unbracketed(text: str) -> str:
    """Brackets say that the cataloguer supplied the text. One pair may span several subfields."""
    inner = text.removeprefix("[").removesuffix("]")
    if inner == text or "[" in inner or "]" in inner:
        return text
    return inner.strip(" /:;,=")


def unqualified(text: str) -> str:
    """Return the text without what it has in parentheses."""
    return _QUALIFIER.sub("", text).strip() or text


@lru_cache(maxsize=1 << 16)
def fold(text: str) -> str:
    """Return only the letters and digits of a text, in lower case and without accents."""
    return text.lower().translate(_FOLDING)


def words(text: str) -> list[str]:
    """Return the folded words of a text."""
    return [folded for word in re.split(r"[\s,.;:/()-]+", text) if (folded := fold(word))]


@lru_cache(maxsize=1 << 14)
def title_key(text: str) -> str:
    """Fold a title, drop its leading article, and treat "&" as "and".

    The indicator that counts an article's letters is too often wrong or absent to be used.
    """
    return fold(_AND.sub(" ", _ARTICLE.sub("", text))).translate(_UNDOTTED) or text
