"""Copy the covers and portraits that lie beside an imported file into the data folder."""

import hashlib
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pyoxigraph
from django.conf import settings

from graph import vocabulary as v
from graph.rdf.blank_nodes import split_line
from graph.rdf.terms import Text, from_node, serialise
from graph.runtime.datafolder import write_atomically
from web.pictures import is_picture

# What relative IRIs resolve against. A file: base would put this machine's paths into the catalogue.
BASE = "tarinasto:/"
PICTURE_PREDICATES = frozenset(serialise(term) for term in (v.FILE_URL, v.COVER, v.PICTURE))


class Pictures:
    """The local image files that an import refers to, collected so that they can be copied at its end."""

    def __init__(self) -> None:
        self._paths_by_name: dict[str, Path] = {}

    def rewrite_line(self, folder: Path | None, line: str) -> str:
        """Return an N-Triples line, changed to name the copy if it names an image in or below `folder`.

        The image is only noted here. `copy` copies it.
        """
        subject, predicate, value = split_line(line)
        if folder is None or value.startswith(("<http", '"http', "_:")):
            return line
        address = str(from_node(next(pyoxigraph.parse(line, pyoxigraph.RdfFormat.N_TRIPLES)).object))
        try:
            if address.startswith((BASE, "file:")):
                address = unquote(urlsplit(address.removeprefix(BASE)).path)
            path = (folder / address).resolve()
            if not (path.is_relative_to(folder.resolve()) and is_picture(path)):
                return line
        except (OSError, ValueError, RuntimeError):  # The last is a loop of symbolic links.
            return line
        name = hashlib.sha256(path.read_bytes()).hexdigest()[:32] + path.suffix.lower()
        self._paths_by_name[name] = path
        return f"{subject} {predicate} {serialise(Text(name))} .\n"

    def copy(self) -> None:
        """Copy the noted images into the media folder, each under a name made from its content."""
        media = Path(settings.MEDIA_ROOT)
        for name, path in self._paths_by_name.items():
            if not (media / name).exists():
                media.mkdir(exist_ok=True)
                write_atomically(media / name, path.read_bytes())
