"""The title of a book's original, and its other titles."""

import re

from ingest.marc.fields import Fields
from ingest.marc.text import bare, unqualified, words
from ingest.marc.titles import AFTER_TITLE, Title, read_title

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
        if title:
            # A 240 that was copied from another record loses to a note that agrees with the title page.
            is_unlike = title.key not in own.key and own.key not in title.key
            return noted[0] if is_unlike and [each.key for each in noted] == [own.key] else title
    return noted[0] if len(noted) == 1 else None


def noted_originals(fields: Fields) -> list[Title]:
    """Return the original titles in the first kind of field, other than a uniform title, that has any."""
    for titles in (
        [read_title(field, "a") for field in fields("246") if _MARKED_ORIGINAL.match(field.get("i"))],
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
    titles = [read_title(field, "a") for field in fields("246", "242", "730", "740") if field.second != "2"]
    titles += [read_title(field, "t") for field in fields("534", "775")]
    notes = (_FORMER_TITLE.search(note[:400]) for note in fields.all("500", "a"))
    titles += [Title(main) for found in notes if found and (main := bare(found[1].strip('"')))]
    for field in fields("245")[:1]:
        parallel = " ".join(field.all("a", "b")).partition("=")[2]
        titles.append(Title(main) if (main := bare(AFTER_TITLE.split(parallel)[0])) else None)
    return [title for title in titles if title]


def _noted(note: str) -> list[Title]:
    marker = _MARKED_ORIGINAL.match(note)
    # Without a colon, "Översättning av Anna Berg" names a translator.
    if not marker or not (":" in marker[0][-2:] or "tit" in marker[0].lower()):
        return []
    texts = (
        bare(unqualified(AFTER_TITLE.split(_IMPRINT.sub("", text))[0]))
        for text in note[marker.end() :].split(" ; ")
    )
    return [Title(text) for text in texts if words(text)]
