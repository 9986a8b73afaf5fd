"""Records written in each format, by pymarc where it can."""

import io
import json
import unicodedata
import zipfile

import pymarc
from pymarc.marc8_mapping import CODESETS

from ingest.readers import Read, inputs, read_records

WORDS = [
    "Yö",
    "päivä",
    "Åke",
    "Ørn",
    "café",
    "Dvořák",
    "O.",
    "a & b",
    "<i>",
    '"x"',
    "US$ 5",
    "{a}",
    "\\",
    "</record>",
]
SCRIPTS = ["Война", "猫", "😀"]
_ANSEL = {chr(letter): (code, combines) for code, (letter, combines) in CODESETS[0x45].items() if code > 0xA0}


def book(number, *words):
    """Return a small record whose title is the words, and whose subject is the title backwards."""
    record = pymarc.Record(leader="00000nam a2200000 i 4500")
    text = " ".join(words or ["Yö"])
    record.add_field(
        pymarc.Field("001", data=f"{number:09}"),
        pymarc.Field("008", data="200101s2020    fi " + " " * 15 + "f fin  "),
    )
    record.add_field(
        pymarc.Field("245", ("1", "0"), [pymarc.Subfield("a", text), pymarc.Subfield("c", "Kivi")])
    )
    record.add_field(pymarc.Field("650", (" ", "7"), [pymarc.Subfield("a", text[::-1])]))
    return record


def books(rng, count, words=WORDS + SCRIPTS):
    return [book(number, *rng.choices(words, k=rng.randint(1, 6))) for number in range(1, count + 1)]


def record_content(record):
    """Return the parts of a record that every format must preserve."""
    return str(record.leader)[5:9], [(f.tag, f.data, f.indicators, f.subfields) for f in record.fields]


def marc8(text):
    """Encode text as MARC-8, with a character reference for each letter that it lacks."""
    letters = []
    for letter in text:
        parts = letter if letter in _ANSEL else unicodedata.normalize("NFD", letter)
        if all(part.isascii() or part in _ANSEL for part in parts):
            letters += [_ANSEL.get(part, [ord(part)])[0] for part in parts[1:] + parts[0]]
        else:
            letters += f"&#x{ord(letter):04X};".encode()
    return bytes(letters)


def iso2709(record, encode=str.encode, claim=b"a"):
    """Write a record in ISO 2709. `claim` is the leader's code for the encoding, which may be false."""
    directory = body = b""
    for field in record.fields:
        data = encode(field.as_marc("utf-8").decode())
        directory += b"%b%04d%05d" % (field.tag.encode(), len(data), len(body))
        body += data
    base = 25 + len(directory)
    return b"%05dnam %b22%05d i 4500%b\x1e%b\x1d" % (base + len(body) + 1, claim, base, directory, body)


def aleph(record):
    lines = ["FMT   L BK", "LDR   L " + str(record.leader).replace(" ", "^")]
    for field in record.fields:
        if field.control_field:
            lines.append(f"{field.tag}   L {field.data.replace(' ', '^')}")
        else:
            lines.append(
                f"{field.tag}{''.join(field.indicators)} L "
                + "".join(f"$${c}{v}" for c, v in field.subfields)
            )
    return "".join(f"{record['001'].data} {line}\n" for line in lines).encode()


def marcedit(record):
    escapes = str.maketrans({"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}"})
    escaped = pymarc.Record(iso2709(record))
    for field in escaped.fields:
        field.subfields = [pymarc.Subfield(code, text.translate(escapes)) for code, text in field.subfields]
    return f"{escaped}\n".replace("\n", "\r\n").encode()


def oai(record):
    header = f"<record><header><identifier>oai:x:{record['001'].data}</identifier></header><metadata>"
    return header.encode() + pymarc.record_to_xml(record, namespace=True) + b"</metadata></record>\n"


# What comes first, how a record is written, what comes between two, and what comes last.
FORMATS = {
    "iso": (b"", pymarc.Record.as_marc, b"", b""),
    "iso-lines": (b"\xef\xbb\xbf", iso2709, b"\r\n", b"\r\n\x1a"),
    "marc8": (b"", lambda record: iso2709(record, marc8, b" "), b"", b""),
    "xml": (b"<collection>", pymarc.record_to_xml, b"\n", b"</collection>"),
    "oai": (b"<OAI-PMH><ListRecords>", oai, b"", b"</ListRecords></OAI-PMH>"),
    "json-array": (b"[", lambda record: record.as_json(indent=1).encode(), b",\n", b"]"),
    "json-lines": (b"", lambda record: json.dumps(record.as_dict(), ensure_ascii=False).encode(), b"\n", b""),
    "aleph": (b"", aleph, b"", b""),
    "marcedit": (b"", marcedit, b"", b""),
}


def write_file(format, records):
    """Return a whole file of the records, in one of FORMATS."""
    first, write, between, last = FORMATS[format]
    return first + between.join(map(write, records)) + last


def zipped(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def read_events(path, **options):
    return [event for each in inputs(path) if each.format for event in read_records(each, **options)]


def titles(found):
    return [event.record["245"]["a"] for event in found if isinstance(event, Read)]


def field_lines(event, *tags):
    """Return the fields with these tags as lines such as "245 10$aTitle", with _ for a blank."""
    return [
        str(field)[1:].replace("  ", " ", 1).replace("\\", "_") for field in event.record.get_fields(*tags)
    ]
