"""Mirroring the files that cannot be derived, in blocks, so that only what changed travels."""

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

# By a file's path in its snapshot.
Digests = Mapping[str, str]


def kept(folder: Path) -> set[str]:
    mirrored = (checksums.original_names() - {checksums.STORE}) | checksums.costly_names()
    found = (path for name in mirrored for path in (folder / name, *(folder / name).rglob("*")))
    return {path.relative_to(folder).as_posix() for path in found if path.is_file()}


def shared() -> Digests:
    return dict(KeptFile.objects.values_list("path", "digest"))


def inside(folder: Path, name: str) -> Path:
    if not (folder / name).resolve().is_relative_to(folder.resolve()):
        raise DataFolderError(f"The database names a file outside the data folder: {name!r}.")
    return folder / name


def send(folder: Path, previous: Path | None, had: Digests) -> Digests:
    """Make the database hold the folder's files. `had` is of the previous snapshot. Needs a transaction."""
    before, now = shared(), {}
    for name in sorted(kept(folder)):
        is_untouched = previous and (previous / name).exists() and (previous / name).samefile(folder / name)
        if is_untouched and name in before and had.get(name) == before[name]:
            now[name] = before[name]
        else:
            now[name] = _send_file(folder / name, name)
    KeptFile.objects.filter(path__in=before.keys() - now.keys()).delete()
    return now


def receive(folder: Path, had: Digests, aside: Path) -> Digests:
    """Make the folder hold the database's files. What it has that never came from there is put `aside`."""
    wanted = shared()
    if not wanted and not had:
        return {}  # Its own, if it has any, become the first.
    for name in kept(folder):
        if name not in had and _digest_of(_layout(folder / name)) != wanted.get(name):
            (aside / name).parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileExistsError):
                os.link(folder / name, aside / name)
            logger.warning("This node's %s is not the one in the database. It is kept in %s.", name, aside)
        if name not in wanted:
            (folder / name).unlink()
    for name, digest in wanted.items():
        if had.get(name) != digest or not (folder / name).exists():
            _receive_file(inside(folder, name), KeptFile.objects.get(path=name))
    return wanted


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _digest_of(layout: list[str]) -> str:
    return _digest("".join(layout).encode())


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        yield from iter(partial(stream.read, BLOCK_BYTES), b"")


def _layout(path: Path) -> list[str]:
    return list(map(_digest, _blocks(path)))


def _send_file(path: Path, name: str) -> str:
    file, _ = KeptFile.objects.get_or_create(path=name, defaults={"layout": []})
    present, layout = set(file.layout), []

    def new_blocks() -> Iterator[Block]:
        for content in _blocks(path):
            layout.append(digest := _digest(content))
            if digest not in present:
                present.add(digest)
                yield Block(file=file, digest=digest, deflated=zlib.compress(content, 1))

    for batch in batches(new_blocks(), BLOCKS_AT_ONCE):
        Block.objects.bulk_create(batch)
    if file.digest != _digest_of(layout):
        file.blocks.filter(digest__in=present.difference(layout)).delete()
        file.layout, file.digest = layout, _digest_of(layout)
        file.save()
    return file.digest


def _receive_file(path: Path, file: KeptFile) -> None:
    """Into a new file, since the old one is a hard link that an older snapshot shares."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists():
        path.touch()
    places = {digest: index * BLOCK_BYTES for index, digest in enumerate(_layout(path))}
    draft = path.with_name(path.name + ".part")
    with path.open("rb") as old, draft.open("wb") as new:
        for start in range(0, len(file.layout), BLOCKS_AT_ONCE):
            digests = file.layout[start : start + BLOCKS_AT_ONCE]
            rows = file.blocks.filter(digest__in=set(digests) - places.keys())
            fetched = dict(rows.values_list("digest", "deflated"))
            for digest in digests:
                content = b""
                if digest in places:
                    content = os.pread(old.fileno(), BLOCK_BYTES, places[digest])
                else:
                    with suppress(KeyError, zlib.error):
                        content = zlib.decompress(fetched[digest])
                if _digest(content) != digest:
                    raise DataFolderError(f"The database's copy of {file.path} is damaged. Restore a backup.")
                new.write(content)
    draft.replace(path)
