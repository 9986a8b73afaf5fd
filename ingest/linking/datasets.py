"""Read the two sides of a comparison: the other dataset's file, and the catalogue's own things."""

import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO

import pyoxigraph

from graph import vocabulary as v
from graph.access.loader import DATE_TERMS, LABELS, TripleLoader
from graph.catalogue import Catalogue
from graph.errors import BadInput
from graph.kinds import Kind
from graph.rdf.terms import from_node
from ingest.linking import geonames
from ingest.linking.descriptions import PLACE_TYPE, PREDICATES, Descriptions
from ingest.linking.grids import GridReader
from ingest.linking.things import MAX_THINGS, Thing
from ingest.readers import inputs
from ingest.readers.base import UnknownFormat
from ingest.readers.file_walker import MAX_MEMBERS
from ingest.readers.files import Input, UnpackLimit, open_bytes, open_utf8
from ingest.readers.pictures import BASE
from ingest.readers.rdf import read_rdf
from ingest.readers.streams import as_file
from ingest.readers.unicode import ascii_compatible

MAX_STATEMENTS = 10_000_000
HEAD_BYTES = 2**16

_UNKNOWN_FORMAT = "it is neither RDF nor a GeoNames dump (19 columns with tabs between them)"
OUR_TERMS = (
    *(v.TYPE, *LABELS, v.OTHER_NAME, v.PERSON_OTHER_NAME, v.BROADER, v.SUBCLASS_OF, PLACE_TYPE),
    *(v.LATITUDE, v.LONGITUDE, v.BORN, v.DIED, v.WEB_LINK),
)


def read_file(path: Path, problems: list[str], grid: str | None = None) -> dict[str, Thing]:
    """Return the things of an RDF file or a GeoNames dump by their IRIs, or raise BadInput.

    Lines that cannot be used are noted in `problems`. `grid` names the national grid of positions in metres.
    """
    try:
        with _find_dump(path) as dump:
            if dump and grid:
                raise BadInput("it is a GeoNames dump, which is in degrees. Leave out --grid")
            if dump:
                with open_utf8(dump) as stream:
                    things = geonames.read(stream, problems)
            else:
                things = _read_rdf(path, GridReader(grid, problems))
        if not things:
            first_problem = f"; {problems[0]}" if problems else ""
            raise BadInput(f"it names no place, person or concept{first_problem}")
    except BadInput as error:
        cause = (
            _UNKNOWN_FORMAT if isinstance(error, UnknownFormat) and "unknown" in str(error) else str(error)
        )
        raise BadInput(f"{path}: {cause.rstrip('.')}. Nothing was proposed.") from error
    return things


@contextmanager
def _find_dump(path: Path) -> Iterator[Input | None]:
    """Yield the file, or the member of a zip archive, that is a GeoNames dump. Yield None if none is."""
    if not path.is_file():
        yield None
        return
    whole = Input(path.name, path.stat().st_size, lambda: path.open("rb"))
    with ExitStack() as stack:
        found = [whole]
        if zipfile.is_zipfile(path):
            try:
                archive = stack.enter_context(zipfile.ZipFile(path))
            except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
                raise BadInput(f"the zip archive is damaged or cut short ({error})") from error
            unpack_limit = UnpackLimit(whole.size)
            # A member that is locked or packed in another way is reported later, by the search for RDF.
            found = [
                Input(
                    member.filename,
                    member.file_size,
                    partial(_open_member, archive, member),
                    unpack_limit=unpack_limit,
                )
                for member in archive.infolist()[:MAX_MEMBERS]
                if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                and not member.flag_bits & 1
            ]
        dumps = [each for each in found if geonames.recognises(_head(each))]
        if len(dumps) > 1:
            raise BadInput(f"it holds {len(dumps)} GeoNames dumps. Link one at a time")
        yield dumps[0] if dumps else None


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    try:
        return archive.open(member)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise BadInput(f"the zip archive is damaged ({error})") from error


def _head(source: Input) -> str:
    with open_bytes(source) as stream:
        return as_file(ascii_compatible(stream)).read(HEAD_BYTES).decode(errors="replace")


def _read_rdf(path: Path, grid: GridReader) -> dict[str, Thing]:
    descriptions = Descriptions(grid)
    wanted = {f"<{term}>" for term in PREDICATES}
    count = 0
    for source in inputs(path):
        if source.format is None:
            continue
        if not source.format.is_rdf:
            raise BadInput(f"it is {source.format}, and only RDF or a GeoNames dump can be linked to")
        lines = read_rdf(source, lambda position: None, lambda line: line)
        wanted_lines = (line.encode() for line in lines if line.split(" ", 2)[1] in wanted)
        for quad in pyoxigraph.parse(as_file(wanted_lines), pyoxigraph.RdfFormat.N_TRIPLES):
            descriptions.add(str(from_node(quad.subject)), quad.predicate.value, from_node(quad.object))
            count += 1
            if count > MAX_STATEMENTS or len(descriptions) > MAX_THINGS:
                raise BadInput(
                    f"it describes more than {MAX_THINGS:,} things, or has more than "
                    f"{MAX_STATEMENTS:,} statements of use. Split it"
                )
    # A relative IRI in a file with no base names nothing outside the file.
    return {iri: thing for iri, thing in descriptions.things().items() if not iri.startswith(BASE)}


def read_ours(catalogue: Catalogue, kind: Kind) -> dict[str, Thing]:
    """Return the catalogue's things of one kind by their IRIs. Ancestors of other kinds get no kind."""
    directory = catalogue.directory
    iris = {entry.iri for entry in directory.entries(directory.all(kind))}
    things = load_things(TripleLoader(catalogue.store, directory.aliases), iris, with_narrower=True)
    return {iri: thing._replace(kind=kind if iri in iris else None) for iri, thing in things.items()}


def load_things(
    loader: TripleLoader, iris: Iterable[str], *, with_narrower: bool = False
) -> dict[str, Thing]:
    """Return the things with these IRIs and all their ancestors.

    With `with_narrower`, a `skos:narrower` statement between two of them also makes a parent.
    """
    seen: set[str] = set()
    new = set(iris)
    while new:
        seen |= new
        loader.load(new, (*OUR_TERMS, v.NARROWER) if with_narrower else OUR_TERMS)
        new = loader.walk(new, [(v.BROADER, v.SUBCLASS_OF)]) - seen
    dates = loader.walk(seen, [(v.BORN, v.DIED)])
    loader.load(dates, DATE_TERMS)
    descriptions = Descriptions()
    for iri in seen | dates:
        for statement in loader.statements(iri):
            descriptions.add(*statement)
    return {iri: thing for iri, thing in descriptions.things().items() if iri in seen}
