"""The catalogue described in VoID, with each source's licence."""

from collections.abc import Iterable, Mapping
from datetime import datetime

from explore import sources
from explore.dumps.export import Export
from explore.rdf import Document, Value
from graph import vocabulary as v
from graph.kinds import Kind
from graph.rdf.terms import Text, is_iri
from ingest.statements.stage import graph_name

DATASET = v.OWN + "catalogue"


def describe(export: Export, extra: Mapping[str, Iterable[Value]], iri: str = DATASET) -> Document:
    """Return the VoID description of an export, with the `extra` properties added to the dataset.

    Each source is a subset. Those that are left out are not named.
    """
    document = Document()
    subsets = [
        document.add(
            graph_name("source", source.name),
            "void:Dataset",
            {
                "dct:identifier": [Text(source.name)],
                "dct:title": [Text(str(source))],
                "dct:license": [source.licence] if is_iri(source.licence) else [],
                "dct:rights": [Text(source.licence)] if source.licence and not is_iri(source.licence) else [],
            },
        )
        for source in sources.sources(export.catalogue)
        if source.name not in export.left_out
    ]
    directory = export.catalogue.directory
    examples = [] if export.left_out else directory.entries(directory.all(Kind.WORK)[:1])
    properties: dict[str, Iterable[Value]] = {
        "dct:title": [Text("Tarinasto")],
        "void:vocabulary": [v.K, v.KS, v.SKOS, v.FOAF, v.GEO, v.T],
        "void:exampleResource": [entry.iri for entry in examples],
        "void:subset": subsets,
    }
    document.add(iri, "void:Dataset", {**properties, **extra})
    return document


def dump_properties(statements: int, made: datetime) -> dict[str, Iterable[Value]]:
    """Return the VoID properties that give the size of a dump and the time when it was made."""
    stamp = Text(made.isoformat(timespec="seconds"), datatype=v.XSD + "dateTime")
    return {"void:triples": [statements], "dct:modified": [stamp]}
