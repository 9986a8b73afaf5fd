"""The title of a book's original, and its other titles."""

import re
from collections.abc import Sequence

from ingest.marc.fields import Field, Fields
from ingest.marc.text import bare, unqualified, words
from ingest.marc.title_tails import split_title_statement
from ingest.marc.titles import AFTER_TITLE, Title, parse_title, read_title
from ingest.marc.word_lists import any_of

_MARKED_ORIGINAL = re.compile(
    r"(?:alkuteos|alkuteokset|alkuteoksen nim\w+|alkuper(?:\.|äinen|äis) ?nim\w+|käännös teoksesta"
    r"|orig(?:inal(?:ets|ens|-)?|[.:;]s?)? ?tit(?:el|tel|l[ae]r|les?|t?\.)|[öo]vers(?:\.|ättning"
    r"|ettelse|at?t) a[vf]"
    r"|trans(?:l?\.|lation) (?:of|from)|translated from|t[ií]t(?:\.|[ou]lo) orig(?:\.|inale?)"
    r"|titre orig(?:\.|inal)"
    r"|trad(?:\.|uction|ucción|uzione|ução) d[ei]|einheitssacht(?:\.|itel)|übers(?:\.|etzung) von"
    r"|vert(?:\.|aling) van|oorspr(?:\.|onkelijke) titel|tyt(?:\.|uł) oryg(?:\.|inału)|originaali pealkiri"
    r"|frumtitill|á frummáli|uniform title)"
    r"(?: ?: ?| (?=(?-i:[A-ZÅÄÖ]))|$)",
    re.IGNORECASE,
)
_PLAINLY_MARKED = re.compile(rf"{any_of('original_markers')}:? (?=(?-i:[^a-z]))", re.IGNORECASE)
_SENTENCE_END = re.compile(r"(?<=\w{3}|\d\d\))\. (?:[-–] )?(?=[A-ZÅÄÖ])")
_IN_PARENTHESES = re.compile(r"\(([^()]{4,150})\)")
_FORMER_TITLE = re.compile(
    r"(?:(?:published|issued|released)\b[^:]{0,40}? (?:as|(?:under|with) (?:the )?title(?: of)?)"
    r"|(?:ilmestynyt|julkaistu)\b[^:]{0,30}? nimellä|(?:utg(?:\.|iven|itt)"
    r"|även)[^:]{0,30}? med tit(?:eln?|tel(?:en)?)):? "
    r"(.{3,150}?)(?: in \d{4}| by |[.,;] | [/:] |$)",
    re.IGNORECASE,
)
_TRANSLATION_OF = re.compile(
    r"translation of|käännöksen perustana|käännös|[öo]vers(?:ättning|ettelse|etzung)", re.I
)
# "Natt. Oslo : Kuu, 1950" and "Natt, 1950".
_IMPRINT = re.compile(r"\. [\w\[\] ]{2,20} ?: .*\d{4}.*|[.,] c?(?:1[5-9]|20)\d\d\.?$")


def original_title(fields: Fields, own: Title) -> Title | None:
    """Return the title of the original, or None if the record names none, or several as an omnibus does."""
    noted = noted_originals(fields)
    for field in fields("240", "130"):
        title = read_title(field, "a")
        if title and (field.get("k") or (title.is_collective and not title.parts)):
            return None
        if title and len(noted) == 1 and _names_volume(noted[0], title, own):
            return Title(title.main, (*own.numbers, ("p", noted[0].main)))
        if title:
            # A 240 that was copied from another record loses to a note that agrees with the title page.
            is_unlike = title.key not in own.key and own.key not in title.key
            return noted[0] if is_unlike and [each.key for each in noted] == [own.key] else title
    if not noted and (text := fields.get("245", "a")).startswith("["):
        original = split_title_statement(text).original
        return Title(original) if original else None
    return noted[0] if len(noted) == 1 else None


def _names_volume(noted: Title, uniform: Title, own: Title) -> bool:
    """Whether a note gives the original of a named volume, and the uniform title only that of its cycle."""
    is_named = any(code == "p" for code, _ in own.parts)
    return is_named and not (
        uniform.parts or noted.parts or uniform.key in noted.key or noted.key in uniform.key
    )


def noted_originals(fields: Fields) -> list[Title]:
    """Return the original titles in the first kind of field, other than a uniform title, that has any."""
    for titles in (
        [
            title
            for field in fields("246")
            if _MARKED_ORIGINAL.match(field.get("i"))
            for title in _listed(field)
        ],
        [read_title(field, "t") for field in fields("765")],
        [read_title(field, "t") for field in fields("700") if _TRANSLATION_OF.match(field.get("i"))],
        [title for field in fields("500", "509", "574") for note in field.all("a") for title in _noted(note)],
        [title for note in fields.all("505", "a") for title in _noted(note[note.find("Originalti") :])],
    ):
        if found := {title.key: title for title in titles if title}:
            return list(found.values())
    return []


def variant_titles(fields: Fields) -> list[Title]:
    """Return the other titles of the whole book. Any of them may be its original's, or another book's."""
    titles = [read_title(field, "a") for field in fields("246", "242") if field.second != "2"]
    titles += [read_title(field, "t") for field in fields("534", "775")]
    notes = (_FORMER_TITLE.search(note[:400]) for note in fields.all("500", "a"))
    titles += [Title(main) for found in notes if found and (main := bare(found[1].strip('"')))]
    for field in fields("245")[:1]:
        parallel = " ".join(field.all("a", "b")).partition("=")[2]
        titles.append(Title(main) if (main := bare(AFTER_TITLE.split(parallel)[0])) else None)
    return [title for title in titles if title]


def related_titles(fields: Fields, *, is_translation: bool) -> list[Title]:
    """Return the titles that may be of other works. A translation may give its original's among them."""
    titles = [read_title(field, "a") for field in fields("730", "740") if field.second != "2"]
    if is_translation:
        # "Dinny (Maid in waiting)", and "Traducción de Night", which could as well name a translator.
        texts = _IN_PARENTHESES.findall(" ".join(fields.all("245", "a", "b")))
        texts += (
            note[found.end() :] for note in fields.all("500", "a") if (found := _MARKED_ORIGINAL.match(note))
        )
        titles += (title for text in texts for title in _titles_in(text))
    return [title for title in titles if title]


def _listed(field: Field) -> Sequence[Title | None]:
    """Return the title in a 246, or the titles if it lists several."""
    return _titles_in(field.get("a")) if " ; " in field.get("a") else [read_title(field, "a")]


def _noted(note: str) -> list[Title]:
    """Return the original titles that a note names, at its start or at the start of a later sentence."""
    for start in (0, *(found.end() for found in _SENTENCE_END.finditer(note, 0, 400))):
        marker = _MARKED_ORIGINAL.match(note, start)
        # Without a colon, "Översättning av Anna Berg" names a translator.
        if not marker or not (":" in marker[0][-2:] or "tit" in marker[0].lower()):
            marker = _PLAINLY_MARKED.match(note, start)
        if marker:
            return _titles_in(note[marker.end() :])
    return []


def _titles_in(text: str) -> list[Title]:
    titles = (parse_title(_IMPRINT.sub("", each)) for each in text.split(" ; "))
    return [
        title._replace(main=bare(bare(unqualified(title.main)).strip('"“”')))
        for title in titles
        if words(title.main)
    ]
