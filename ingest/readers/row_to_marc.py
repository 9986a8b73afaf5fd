"""Compose the MARC record for a row of a table."""

import re
from functools import cache

from babel import Locale
from babel.core import get_global
from pymarc import Field, Record

from graph.text.languages import PORTAL_LANGUAGES, language_iri, language_tag
from ingest.readers import record_builder
from ingest.readers.names import Name


class RecordComposer:
    """A MARC record under construction: add its fields in any order, and then call `finish`."""

    def __init__(self, identifier: str, supplier: str = "") -> None:
        self._fields: list[Field] = [record_builder.control_field("001", identifier)]
        # The code of the original's language, "und" if it is not known.
        self.translated_from = ""
        if supplier:
            self._fields.append(record_builder.control_field("003", supplier))

    def add(self, tag: str, indicators: str, *subfields: tuple[str, str]) -> None:
        """Add a data field. Empty subfields are dropped, and so is a field that has no others."""
        if filled := [(code, " ".join(text.split())) for code, text in subfields if text.strip()]:
            self._fields.append(record_builder.data_field(tag, indicators, filled))

    def add_names(self, names: list[Name]) -> None:
        """Add the first author as the main entry (1XX), and all other names as added entries (7XX)."""
        main = next((name for name in names if name.roles in ((), ("author",))), None)
        for name in names:
            tag = ("1" if name is main else "7") + ("10" if name.is_body else "00")
            self.add(
                tag,
                name.indicator + " ",
                *name.subfields(),
                *(("e", role) for role in name.roles or ["author"]),
            )

    def finish(
        self,
        languages: list[str],
        year: str = "",
        form: str = "|",
        record_type: str = "a",
        *,
        is_online: bool = False,
    ) -> Record:
        """Add the coded fields 008 and 041, and return the record.

        `form` is the literary form for 008/33, and `record_type` is the code for leader/06.
        """
        # A plain 041 would vouch that the book is in its original language, which a table does not tell.
        if self.translated_from or len(languages) > 1:
            indicators = "1 " if self.translated_from else "  "
            self.add("041", indicators, *(("a", code) for code in languages), ("h", self.translated_from))
        dates = f"s{year}    " if year else "nuuuuuuuu"
        if is_online:
            self._fields.append(record_builder.control_field("007", "cr"))
        # 008/23 is the form of the item.
        details = f"{'|' * 5}{'o' if is_online else '|'}{'|' * 9}"
        field_008 = f"      {dates}xx {details}{form}|{languages[0] if languages else 'und'} d"
        fields = sorted(
            [*self._fields, record_builder.control_field("008", field_008)], key=lambda field: field.tag
        )
        return record_builder.make_record(f"00000n{record_type}m a22000003  4500", fields)


def language_code(text: str) -> str:
    """Return MARC's code for "fi", "fin", "suomi", "finska" or "Finnish", or "" for an unknown language."""
    key = re.sub(r"^([a-z]{2})[-_][a-z]{2}$|(?:n kieli|nkielinen)$", r"\1", text.strip().casefold())
    codes = _language_codes()
    # The second lookup turns a Finnish genitive stem, as in "suome(nkielinen)", into "suomi".
    return codes.get(key) or codes.get(key[:-1] + "i") or codes.get(language_tag(key), "")


@cache
def _language_codes() -> dict[str, str]:
    """Map each language tag, and each name of a language in the portal's languages, to MARC's code."""
    english = Locale("en").languages

    def preference(code: str) -> tuple[bool, int]:
        """Rank MARC's own code highest, then the one most like the name: Estonian is "est", not "ekk"."""
        name = english.get(language_tag(code), "").lower()
        return not language_iri(code).endswith(code), sum(name.startswith(code[:n]) for n in (1, 2, 3))

    aliases = {str(code) for code in get_global("language_aliases") if len(code) == 3} - {"scc", "scr"}
    codes = {tag: tag for tag in map(str, english) if len(tag) == 3}
    codes |= {
        language_tag(code): code
        for code in sorted(sorted(aliases), key=preference)
        if len(language_tag(code)) == 2
    }
    codes["no"] = "nor"
    for language in PORTAL_LANGUAGES:
        codes |= {
            name.casefold(): codes[tag] for tag, name in Locale(language).languages.items() if tag in codes
        }
    return codes
