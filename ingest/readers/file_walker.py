"""Walks folders and zip archives for the files to read."""

import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from graph.errors import BadInput
from ingest.readers.detection import UnknownFormat, detect
from ingest.readers.files import Allowance, Format, Input, open_bytes
from ingest.readers.tables import MAX_TABLE_BYTES

MAX_FILES = 200_000
MAX_MEMBERS = 10_000
MAX_ARCHIVE_DEPTH = 2
MAX_FOLDER_DEPTH = 32

# It may well quote a record.
_PROSE = re.compile(r"(?:readme|lueminut|licen[cs]e)(?:\.txt)?|.*\.(?:md|rst|html?)", re.IGNORECASE)
_ZIP_ERRORS = (zipfile.BadZipFile, NotImplementedError, ValueError, OSError, EOFError)


def inputs(path: Path) -> Iterator[Input]:
    """In the order of their names. Read each before asking for the next: an archive is open only so long."""
    reasons, readable = [], False
    for each in _Walk().path(path, 0):
        readable = readable or bool(each.format)
        reasons.append(f" {each.file_name}: {each.passed_over}")
        del reasons[3:]
        yield each
    if not readable:
        raise BadInput(f"it holds no file that can be imported.{'.'.join(reasons)}")


def _unwanted(name: str) -> str:
    parts = PurePosixPath(name).parts or (name,)
    # "~$" begins the name of Excel's lock file.
    if any(part.startswith((".", "~$")) or part == "__MACOSX" for part in parts if part != ".."):
        return "it is hidden"
    return "it is a document" if _PROSE.fullmatch(parts[-1]) else ""


def _shown(name: object) -> str:
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in str(name))


def _natural(name: str) -> tuple[list[str], str]:
    """Later files win, so night9 must come before night10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)], name


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & 1:
        raise BadInput("it is protected by a password. Unpack it")
    # Other methods unpack a whole block at once, however large.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise BadInput("it is packed by another method than Deflate. Unpack it")
    try:
        return archive.open(member)
    except _ZIP_ERRORS as error:
        raise BadInput(f"the zip archive is damaged ({error})") from error


class _Walk:
    def __init__(self) -> None:
        self._files = 0
        self._members = 0
        self._folders: set[str] = set()

    def path(self, path: Path, depth: int) -> Iterator[Input]:
        source = Input(_shown(path), 0, lambda: path.open("rb"), path.parent)
        self._files += 1
        if self._files > MAX_FILES or depth > MAX_FOLDER_DEPTH:
            raise BadInput(f"it has over {MAX_FILES:,} files, or folders over {MAX_FOLDER_DEPTH} deep")
        try:
            if depth and (cause := _unwanted(path.name)):
                yield replace(source, passed_over=cause)
            elif path.is_dir():
                if (real := os.path.realpath(path)) in self._folders:
                    yield replace(source, passed_over="it is a link to a folder that has been read")
                    return
                self._folders.add(real)
                for child in sorted(path.iterdir(), key=lambda child: _natural(child.name)):
                    yield from self.path(child, depth + 1)
            elif depth and not path.is_file():
                yield replace(source, passed_over="it is not an ordinary file")
            elif path.exists() and not path.is_file():
                raise BadInput("it is not an ordinary file")
            else:
                self._members = 0
                yield from self._file(replace(source, size=path.stat().st_size), 0, named=not depth)
        except OSError as error:
            raise BadInput(f"{source.name if depth else 'it'} cannot be opened: {error.strerror}") from error

    def _file(self, source: Input, depth: int, named: bool = False) -> Iterator[Input]:
        try:
            with open_bytes(source) as stream:
                is_zip = stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")
            if is_zip:
                yield from self._archive(source, depth)
            else:
                yield replace(source, format=detect(source, named))
        except BadInput as error:
            if named:
                raise
            if not isinstance(error, UnknownFormat):
                raise BadInput(f"{PurePosixPath(source.name).name}: {error}") from error
            yield replace(source, passed_over=str(error))

    def _archive(self, source: Input, depth: int) -> Iterator[Input]:
        with ExitStack() as stack:
            file = stack.enter_context(source.open())
            if depth or file.read(2) != b"PK":
                # A zip is read from its end, and packed data cannot be read so.
                file = stack.enter_context(tempfile.TemporaryFile())
                with open_bytes(source) as stream:
                    shutil.copyfileobj(stream, file)
            try:
                archive = stack.enter_context(zipfile.ZipFile(file))
            except _ZIP_ERRORS as error:
                raise BadInput(f"the zip archive is damaged or cut short ({error})") from error
            members = [member for member in archive.infolist() if not member.filename.endswith("/")]
            self._members += len(members)
            if self._members > MAX_MEMBERS:
                raise BadInput(f"it holds more than {MAX_MEMBERS:,} files")
            allowance = source.allowance or Allowance(source.size)
            # zipfile gives no more than a member's stated size, so a bomb is known before it is opened.
            parts = {f"{source.name}/{_shown(member.filename)}": member for member in members}
            if len(parts) < len(members):
                raise BadInput("the zip archive has two files of the same name")
            for name, member in parts.items():
                allowance.charge(name, member.file_size)
            if _is_workbook(archive):
                yield replace(source, format=Format.XLSX)
                return
            if depth >= MAX_ARCHIVE_DEPTH:
                raise BadInput(f"archives are nested more than {MAX_ARCHIVE_DEPTH} deep")
            for name in sorted(parts, key=_natural):
                member = parts[name]
                each = Input(
                    name, member.file_size, partial(_open_member, archive, member), allowance=allowance
                )
                if cause := _unwanted(member.filename):
                    yield replace(each, passed_over=cause)
                else:
                    yield from self._file(each, depth + 1)


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    if "xl/workbook.xml" not in names:
        if names & {"mimetype", "[Content_Types].xml"}:
            raise UnknownFormat("it is a document. If it is a spreadsheet, save it as xlsx or CSV")
        return False
    if sum(member.file_size for member in archive.infolist()) > MAX_TABLE_BYTES:
        raise BadInput(f"a workbook may unpack to {MAX_TABLE_BYTES // 2**20} MiB. Split it")
    for member in archive.infolist():
        _open_member(archive, member).close()
    return True
