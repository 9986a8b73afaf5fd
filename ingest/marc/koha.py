"""What the Koha library system adds to a record: its own number, its copies, and a mark that hides it."""

import re

from pymarc import Field, Record

from graph.text.values import isbn13

# Koha comes with these settings, and many libraries never change them.
DEFAULT_ARCHIVE = "KOHA-OAI-TEST:"
DEFAULT_ORGANISATION = "OSt"

_NUMBER = re.compile(r"[0-9]{1,11}")
_IDENTIFIER = re.compile(r".*koha.*:([0-9]{1,11})", re.IGNORECASE)
# The subfields that change as copies are lent, returned and moved. 942 $0 counts the loans of all copies.
# In 952 they are the statuses (0, 1, 4, 7), the present branch and shelf (b, j), the numbers of loans,
# renewals and holds (l, m, n), and the dates when the copy is due, was seen and was lent (q, r, s).
CIRCULATION = {"942": frozenset("0"), "952": frozenset("0147bjlmnqrs")}


def biblionumber(record: Record, identifier: str = "") -> str:
    """Return the number by which Koha knows a bibliographic record, or "" if the record is not Koha's.

    `identifier` is the record's OAI-PMH identifier, which Koha ends in that number.
    """
    if str(record.leader)[6:7] == "z":
        return ""
    if found := _IDENTIFIER.fullmatch(identifier[:500]):
        return found[1]
    return next(filter(None, map(_number_in, record.get_fields("999"))), "")


def _number_in(field: Field) -> str:
    values = {code: text.strip() for code, text in field.subfields}
    # Other systems describe a copy in 999, and count copies in its $c. Koha's $a and $b are obsolete.
    allowed = set("abcd") if _NUMBER.fullmatch(values.get("d", "")) else set("cd")
    return values["c"] if values.keys() <= allowed and _NUMBER.fullmatch(values.get("c", "")) else ""


def is_suppressed(record: Record) -> bool:
    """Return whether the library hides the record from the public, with 942 $n."""
    marks = _values(record, "942", "n") - {"0"}
    # Koha obeys any other value too, but another system may mean something else by the subfield.
    return "1" in marks or bool(marks and biblionumber(record))


def is_same_book(one: Record, other: Record) -> bool:
    """Return whether two records that have one number are versions of one record.

    Every Koha counts from 1, so they may just as well be two libraries' records of different books.
    """
    if _differ(one, other, "952", "a") and _differ(one, other, "952", "p"):
        return False
    if _share(one, other, "245", "a") or _isbns(one) & _isbns(other):
        return True
    has_same_author = _share(one, other, "100", "a")
    organisation, number = _control_number(one)
    if number and (organisation, number) == _control_number(other):
        if organisation not in ("", DEFAULT_ORGANISATION):
            return True
        # Koha can copy its own number to 001, which then proves nothing.
        if has_same_author and (organisation or number.lstrip("0") != biblionumber(one)):
            return True
    return has_same_author and _share(one, other, "952", "p")


def _values(record: Record, tag: str, code: str) -> set[str]:
    """Return the subfields' texts without case, spaces or punctuation."""
    texts = (text for field in record.get_fields(tag) for text in field.get_subfields(code))
    return {re.sub(r"\W", "", text.casefold()) for text in texts} - {""}


def _share(one: Record, other: Record, tag: str, code: str) -> bool:
    return bool(_values(one, tag, code) & _values(other, tag, code))


def _differ(one: Record, other: Record, tag: str, code: str) -> bool:
    first, second = _values(one, tag, code), _values(other, tag, code)
    return bool(first and second and first.isdisjoint(second))


def _isbns(record: Record) -> set[str]:
    texts = (text for field in record.get_fields("020") for text in field.get_subfields("a"))
    return set(filter(None, map(isbn13, texts)))


def _control_number(record: Record) -> tuple[str, str]:
    found = {field.tag: (field.data or "").strip() for field in reversed(record.get_fields("001", "003"))}
    return found.get("003", ""), found.get("001", "")
