"""Mirroring a snapshot's files through the database, in blocks, so that only what changed is sent."""

import hashlib
import logging
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from graph.cluster.models import Block, KeptFile
from graph.errors import DataFolderError
from graph.runtime.batches import batches
from graph.snapshots import checksums

logger = logging.getLogger(__name__)

BLOCK_BYTES = 1 << 16
BLOCKS_AT_ONCE = 128

# The digest of each file, by its path in the snapshot.
Digests = Mapping[str, str]


def mirrored_paths(folder: Path) -> set[str]:
    """Return the paths of a snapshot's mirrored files: the costly ones, and all originals but the store."""
    mirrored = (checksums.original_names() - {checksums.STORE}) | checksums.costly_names()
    found = (path for name in mirrored for path in (folder / name, *(folder / name).rglob("*")))
    return {path.relative_to(folder).as_posix() for path in found if path.is_file()}


def stored_digests() -> Digests:
    """Return the digests of the files that the database holds."""
    return dict(KeptFile.objects.values_list("path", "digest"))


def path_inside(folder: Path, name: str) -> Path:
    """Return the path of a file that the database names, refusing one that leads out of the folder."""
    if not (folder / name).resolve().is_relative_to(folder.resolve()):
        raise DataFolderError(f"The database names a file outside the data folder: {name!r}.")
    return folder / name


def send(folder: Path, previous: Path | None, known: Digests) -> Digests:
    """Make the database hold the folder's mirrored files, and return their digests.

    `known` has the digests of the `previous` snapshot's files. The caller must be in a transaction.
    """
    stored = stored_digests()
    digests = {}
    for name in sorted(mirrored_paths(folder)):
        is_untouched = previous and (previous / name).exists() and (previous / name).samefile(folder / name)
        if is_untouched and name in stored and known.get(name) == stored[name]:
            digests[name] = stored[name]
        else:
            digests[name] = _send_file(folder / name, name)
    KeptFile.objects.filter(path__in=stored.keys() - digests.keys()).delete()
    return digests


def receive(folder: Path, known: Digests, aside: Path) -> Digests:
    """Make the folder hold the database's files, and return their digests.

    `known` has the digests of the files that it got from the database earlier. Any other file that would be
    lost is first linked into the folder `aside`.
    """
    wanted = stored_digests()
    if not wanted and not known:
        return {}  # The database has no files yet, so this node's own will be the first.
    for name in mirrored_paths(folder):
        if name not in known and _file_digest(_layout(folder / name)) != wanted.get(name):
            (aside / name).parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileExistsError):
                os.link(folder / name, aside / name)
            logger.warning("This node's %s is not the one in the database. It is kept in %s.", name, aside)
        if name not in wanted:
            (folder / name).unlink()
    for name, digest in wanted.items():
        if known.get(name) != digest or not (folder / name).exists():
            _receive_file(path_inside(folder, name), KeptFile.objects.get(path=name))
    return wanted


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _file_digest(layout: list[str]) -> str:
    return _digest("".join(layout).encode())


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        yield from iter(partial(stream.read, BLOCK_BYTES), b"")


def _layout(path: Path) -> list[str]:
    """Return the digests of a file's blocks, in order."""
    return list(map(_digest, _blocks(path)))


def _send_file(path: Path, name: str) -> str:
    """Store the blocks that the database lacks, delete the unused ones, and return the file's digest."""
    file, _ = KeptFile.objects.get_or_create(path=name, defaults={"layout": []})
    present = set(file.layout)
    layout = []

    def new_blocks() -> Iterator[Block]:
        for content in _blocks(path):
            layout.append(digest := _digest(content))
            if digest not in present:
                present.add(digest)
                yield Block(file=file, digest=digest, deflated=zlib.compress(content, 1))

    for batch in batches(new_blocks(), BLOCKS_AT_ONCE):
        Block.objects.bulk_create(batch)
    if file.digest != _file_digest(layout):
        file.blocks.filter(digest__in=present.difference(layout)).delete()
        file.layout, file.digest = layout, _file_digest(layout)
        file.save()
    return file.digest


def _receive_file(path: Path, file: KeptFile) -> None:
    """Rebuild a file from its own unchanged blocks and the database's new ones.

    The result is a new file, since the old one is a hard link that an older snapshot shares.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists():
        path.touch()
    offsets = {digest: index * BLOCK_BYTES for index, digest in enumerate(_layout(path))}
    partial_file = path.with_name(path.name + ".part")
    with path.open("rb") as old, partial_file.open("wb") as new:
        for start in range(0, len(file.layout), BLOCKS_AT_ONCE):
            digests = file.layout[start : start + BLOCKS_AT_ONCE]
            rows = file.blocks.filter(digest__in=set(digests) - offsets.keys())
            fetched = dict(rows.values_list("digest", "deflated"))
            for digest in digests:
                content = b""
                if digest in offsets:
                    content = os.pread(old.fileno(), BLOCK_BYTES, offsets[digest])
                else:
                    with suppress(KeyError, zlib.error):
                        content = zlib.decompress(fetched[digest])
                if _digest(content) != digest:
                    raise DataFolderError(f"The database's copy of {file.path} is damaged. Restore a backup.")
                new.write(content)
    partial_file.replace(path)
