import gzip
import os
import zipfile

import pytest

from graph.errors import BadInput
from ingest.readers import Format, file_walker, inputs
from tests.ingest.readers.samples import book, iso2709, read_events, titles, zipped

MARC = iso2709(book(1))
MEMBERS = {
    "night10.mrc": iso2709(book(1, "Toka")),
    "night9.mrc.gz": gzip.compress(iso2709(book(1, "Eka"))),
    "sub/inner.zip": zipped({"list.csv": "Title,Author\nKolmas,Kivi"}),
    "sub/words": b"# Words\n@prefix : <urn:x:> .\n:a :b :c .",
}
CLUTTER = {
    ".DS_Store": MARC,
    "README.md": b"| Title | Author |\n",
    "__MACOSX/._night10.mrc": MARC,
    "cover.png": b"\x89PNG\r\n\x1a\n\0\0",
    "empty": b"",
    "letter.docx": zipped({"[Content_Types].xml": "<Types/>"}),
    "manifest.json": b'{"records": 3}',
    "manifest.xml": b"<files><file/></files>",
    "notes.txt": "# Huom: yö".encode("latin-1"),
}


@pytest.mark.parametrize("kind", ["folder", "zip", "zip.gz"])
def test_files_are_read_in_order_and_clutter_is_named(tmp_path, kind):
    path = tmp_path / "export"
    if kind == "folder":
        for name, data in (MEMBERS | CLUTTER).items():
            (path / name).parent.mkdir(exist_ok=True, parents=True)
            (path / name).write_bytes(data)
    else:
        path.write_bytes((gzip.compress if kind == "zip.gz" else bytes)(zipped(MEMBERS | CLUTTER)))
    found = {each.name.removeprefix(f"{path}/"): each for each in inputs(path)}
    assert [(name, each.format) for name, each in found.items() if each.format] == [
        ("night9.mrc.gz", Format.ISO_2709),
        ("night10.mrc", Format.ISO_2709),
        ("sub/inner.zip/list.csv", Format.CSV),
        ("sub/words", Format.RDF_TEXT),
    ]
    assert {name.split("/")[0] for name, each in found.items() if each.passed_over} == {
        n.split("/")[0] for n in CLUTTER
    }


def test_links_and_pipes_do_not_hold_up_a_folder(tmp_path):
    (tmp_path / "a.mrc").write_bytes(MARC)
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "dangling").symlink_to(tmp_path / "gone")
    os.mkfifo(tmp_path / "pipe")
    assert titles(read_events(tmp_path)) == ["Yö"]


def test_a_member_is_never_written_where_its_name_points(read, tmp_path):
    assert titles(read(zipped({"../outside.mrc": MARC}))) == ["Yö"]
    assert not (tmp_path.parent / "outside.mrc").exists()


def encrypted_zip():
    data = bytearray(zipped({"a": MARC}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


PADDED = MARC + b"\n" * 900_000
REFUSED = {
    "times its size": zipped({"a": PADDED, "b": PADDED}),
    "as no catalogue does": zipped({f"{n}.gz": gzip.compress(PADDED) for n in range(3)}),
    "more than 20 files": zipped({f"{n}.zip": zipped(dict.fromkeys("abcde", MARC)) for n in range(5)}),
    "nested more than 2": zipped({"a": zipped({"b": zipped({"c": MARC})})}),
    "damaged or cut short": zipped({"a": MARC})[:-10],
    "Bad CRC": zipped({"a": MARC}, zipfile.ZIP_STORED).replace(b"Kivi", b"Kiwi"),
    "b.gz: the packed data is damaged": zipped({"a": MARC, "b.gz": gzip.compress(MARC)[:-9]}),
    "another method": zipped({"a": MARC}, zipfile.ZIP_BZIP2),
    "password": encrypted_zip(),
    "no file that can be imported. a.txt: its format is unknown": zipped({"a.txt": "Hello"}),
    "holds no file": zipped({}),
    "Save it as xlsx or CSV": b"\xd0\xcf\x11\xe0\xa1\xb1",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_archive_is_refused(read, monkeypatch, cause):
    monkeypatch.setattr("ingest.readers.files.FREE_BYTES", 2**20)
    monkeypatch.setattr(file_walker, "MAX_MEMBERS", 20)
    with pytest.raises(BadInput, match=cause):
        read(REFUSED[cause])


def test_a_missing_file_is_an_error(tmp_path):
    with pytest.raises(BadInput, match="cannot be opened: No such file"):
        read_events(tmp_path / "gone")
