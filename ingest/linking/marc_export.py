"""Export the stored records as MARCXML, with a 651 added for each place that is resolved or linked."""

import re
from collections.abc import Container
from functools import cache
from typing import BinaryIO
from urllib.parse import urlsplit

from pymarc import Field, Indicators, Record, Subfield, record_to_xml

from graph import catalogue
from graph.access.loader import LABELS, Aliases, TripleLoader
from graph.catalogue import Catalogue
from graph.snapshots import folders
from graph.text.languages import PORTAL_LANGUAGES
from graph.text.values import web_address
from ingest.linking.names import split_place
from ingest.linking.notes import PlaceChain, heading_places, note_places, place_iri
from ingest.marc.fields import Fields
from ingest.marc.koha import is_suppressed
from ingest.record_store.database import open_for_reading
from ingest.record_store.stored import unpack

_COLLECTION_START = (
    b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
)
# ISO 2709 can hold control characters that XML cannot, even as references.
_NOT_XML = re.compile(
    rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#(?:6553[45]|55(?:29[6-9]|[3-9]\d\d)|56\d{3}|57(?:[0-2]\d\d|3[0-3]\d|34[0-3]));"
)
_SOURCE_CODES = {"geonames.org": "geonames", "wikidata.org": "wikidata", "yso.fi": "yso"}


def write_marcxml(stream: BinaryIO, without: Container[str] = ()) -> int:
    """Write all records but those of the sources in `without`, and return how many were written."""
    count = 0
    stream.write(_COLLECTION_START)
    if folders.current_folder():
        headings = _PlaceHeadings(catalogue.current())
        with open_for_reading() as database:
            for source, marc in database.execute("SELECT source, marc FROM record ORDER BY id, source"):
                if source in without:
                    continue
                record = unpack(marc)
                if is_suppressed(record):
                    continue
                headings.add_to(record)
                record.leader.coding_scheme = "a"
                stream.write(_NOT_XML.sub(b"", record_to_xml(record)) + b"\n")  # type: ignore[no-untyped-call]
                count += 1
    stream.write(b"</collection>\n")
    return count


class _PlaceHeadings:
    """A helper that adds to a record the 651 fields for the web addresses of its places."""

    def __init__(self, current: Catalogue) -> None:
        self._aliases = current.directory.aliases
        # Without aliases, so that $a is what the dataset of $0 calls the place.
        self._loader = TripleLoader(current.store, Aliases({}))
        self._addresses = cache(self._find_addresses)

    def add_to(self, record: Record) -> None:
        fields = Fields(record)
        present = {field.uri for field in fields("651")}
        for chain in (*note_places(fields), *heading_places(fields)):
            written_name, addresses = self._smallest_known(chain)
            for address in addresses:
                if address not in present:
                    present.add(address)
                    name = self._name(address, written_name, fields.cataloguing_language)
                    _insert_heading(record, name, address)

    def _smallest_known(self, chain: PlaceChain) -> tuple[str, list[str]]:
        """Return the name and addresses of the smallest place that has any. Larger ones follow from it."""
        for level, name in enumerate(chain):
            if addresses := self._addresses(chain[level:]):
                return name, addresses
        return "", []

    def _find_addresses(self, chain: PlaceChain) -> list[str]:
        group = self._aliases.expand([self._aliases.resolve(place_iri(chain))])
        return sorted(filter(web_address, group))

    def _name(self, address: str, written: str, language: str) -> str:
        self._loader.load([address], LABELS)
        if self._loader.texts(address, *LABELS):
            return self._loader.label(address, language if language in PORTAL_LANGUAGES else "en").text
        return split_place(written)[0]


def _insert_heading(record: Record, name: str, address: str) -> None:
    subfields = [Subfield("a", name), Subfield("0", address), Subfield("2", _source_code(address))]
    earlier = [position for position, field in enumerate(record.fields, 1) if field.tag <= "651"]
    record.fields.insert(max(earlier, default=0), Field("651", Indicators(" ", "7"), subfields))


def _source_code(address: str) -> str:
    host = re.sub(r"^(?:www|data|sws|id)\.", "", urlsplit(address).hostname or "")
    return _SOURCE_CODES.get(host, host)
