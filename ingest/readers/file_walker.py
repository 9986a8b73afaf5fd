"""Walk folders and zip archives to find the files to import."""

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
from ingest.readers.base import NoCatalogue, UnknownFormat
from ingest.readers.detection import detect, detect_archive
from ingest.readers.files import Input, UnpackLimit, open_bytes

MAX_FILES = 200_000
MAX_MEMBERS = 10_000
MAX_ARCHIVE_DEPTH = 2
MAX_FOLDER_DEPTH = 32

# Documentation may quote a record, and would then be taken for a file of records.
_DOCUMENTATION = re.compile(r"(?:readme|lueminut|licen[cs]e)(?:\.txt)?|.*\.(?:md|rst|html?)", re.IGNORECASE)
_ZIP_ERRORS = (zipfile.BadZipFile, NotImplementedError, ValueError, OSError, EOFError)


def inputs(path: Path) -> Iterator[Input]:
    """Yield each file at or under `path` in the order of their names, with its format.

    A file that cannot be imported has no format, and `passed_over` says why. If all are so, BadInput is
    raised at the end. Read each file before asking for the next, because its archive may then be closed.
    """
    reasons: list[str] = []
    any_readable = False
    for source in _Walker().walk(path, 0):
        if source.format:
            any_readable = True
        elif len(reasons) < 3:
            reasons.append(f" {source.file_name}: {source.passed_over}")
        yield source
    if not any_readable:
        raise BadInput(f"it holds no file that can be imported.{'.'.join(reasons)}")


def _reason_to_ignore(name: str) -> str:
    """Return why a file of this name is not even opened, or "" if it should be."""
    parts = PurePosixPath(name).parts or (name,)
    # "~$" begins the name of Excel's lock file.
    if any(part.startswith((".", "~$")) or part == "__MACOSX" for part in parts if part != ".."):
        return "it is hidden"
    return "it is a document" if _DOCUMENTATION.fullmatch(parts[-1]) else ""


def _printable(name: object) -> str:
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in str(name))


def _natural_sort_key(name: str) -> tuple[list[str], str]:
    """Sort numbers by their value. Later files win, so night9 must come before night10."""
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


class _Walker:
    """One walk through a path, with the counts that keep it within limits."""

    def __init__(self) -> None:
        self._file_count = 0
        self._member_count = 0
        self._visited_folders: set[str] = set()

    def walk(self, path: Path, depth: int) -> Iterator[Input]:
        """Yield the files at or under `path`. The path that the user named has depth 0."""
        source = Input(_printable(path), 0, lambda: path.open("rb"), path.parent)
        self._file_count += 1
        if self._file_count > MAX_FILES or depth > MAX_FOLDER_DEPTH:
            raise BadInput(f"it has over {MAX_FILES:,} files, or folders over {MAX_FOLDER_DEPTH} deep")
        try:
            if depth and (cause := _reason_to_ignore(path.name)):
                yield replace(source, passed_over=cause)
            elif path.is_dir():
                if (real := os.path.realpath(path)) in self._visited_folders:
                    yield replace(source, passed_over="it is a link to a folder that has been read")
                    return
                self._visited_folders.add(real)
                for child in sorted(path.iterdir(), key=lambda child: _natural_sort_key(child.name)):
                    yield from self.walk(child, depth + 1)
            elif depth and not path.is_file():
                yield replace(source, passed_over="it is not an ordinary file")
            elif path.exists() and not path.is_file():
                raise BadInput("it is not an ordinary file")
            else:
                self._member_count = 0
                yield from self._walk_file(
                    replace(source, size=path.stat().st_size), 0, named_by_user=not depth
                )
        except OSError as error:
            raise BadInput(f"{source.name if depth else 'it'} cannot be opened: {error.strerror}") from error

    def _walk_file(self, source: Input, depth: int, named_by_user: bool = False) -> Iterator[Input]:
        """Yield a file, or its members if it is an archive. `depth` counts the archives around it."""
        try:
            with open_bytes(source) as stream:
                is_zip = stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")
            if is_zip:
                yield from self._walk_archive(source, depth)
            else:
                yield replace(source, format=detect(source, named_by_user))
        except BadInput as error:
            if named_by_user:
                raise
            if not isinstance(error, UnknownFormat):
                raise BadInput(f"{PurePosixPath(source.name).name}: {error}") from error
            yield replace(source, passed_over=str(error), may_hold_records=not isinstance(error, NoCatalogue))

    def _walk_archive(self, source: Input, depth: int) -> Iterator[Input]:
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
            self._member_count += len(members)
            if self._member_count > MAX_MEMBERS:
                raise BadInput(f"it holds more than {MAX_MEMBERS:,} files")
            unpack_limit = source.unpack_limit or UnpackLimit(source.size)
            # zipfile gives no more than a member's stated size, so a bomb is known before it is opened.
            members_by_name = {f"{source.name}/{_printable(member.filename)}": member for member in members}
            if len(members_by_name) < len(members):
                raise BadInput("the zip archive has two files of the same name")
            for name, member in members_by_name.items():
                unpack_limit.count(name, member.file_size)
            if format := detect_archive(archive):
                # Its reader opens the members itself, so refuse now any that are unsafe to open.
                for member in archive.infolist():
                    _open_member(archive, member).close()
                yield replace(source, format=format)
                return
            if depth >= MAX_ARCHIVE_DEPTH:
                raise BadInput(f"archives are nested more than {MAX_ARCHIVE_DEPTH} deep")
            for name in sorted(members_by_name, key=_natural_sort_key):
                member = members_by_name[name]
                member_input = Input(
                    name, member.file_size, partial(_open_member, archive, member), unpack_limit=unpack_limit
                )
                if cause := _reason_to_ignore(member.filename):
                    yield replace(member_input, passed_over=cause)
                else:
                    yield from self._walk_file(member_input, depth + 1)
