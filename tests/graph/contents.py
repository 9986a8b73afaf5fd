"""What a catalogue holds, in a form that can be compared."""

import math

from graph import catalogue, fields

# The environment for a command that skips the indexes of the other apps.
QUICK = {"DJANGO_SETTINGS_MODULE": "tests.graph.settings"}
_COLUMNS = ["named", "in_use", "works", "prominence", "derived", "non_book"]


def statements():
    """Return every statement of the current catalogue."""
    return set(catalogue.current().store.select("SELECT ?s ?p ?o WHERE { GRAPH ?g { ?s ?p ?o } }"))


def texts():
    """Return the text of every literal in the current catalogue."""
    return {value.text for _, _, value in statements() if not isinstance(value, str)}


def version():
    """Return the name of the current snapshot, which changes with each publishing."""
    return catalogue.current().version


def listing(isbns=()):
    """Return the directory's facts and its Swedish order, without the numbers that import order decides."""
    directory = catalogue.current().directory
    entries = {entry.number: entry for entry in directory.entries(range(len(directory.kinds)))}
    facts = {("alias", *pair) for pair in directory.aliases.canonical.items()}
    for number, entry in entries.items():
        facts.add((*entry[1:], *directory.things[_COLUMNS][number].tolist()))
    for source, target, role, value in directory.links.tolist():
        if source in entries and target in entries:
            link = entries[source].iri, fields.LINKS[role].name, entries[target].iri
            facts.add((*link, None if math.isnan(value) else value))
    for isbn in isbns:
        facts.update((isbn, entries[number].iri) for number in directory.by_isbn(isbn))
    order = sorted(entries, key=lambda number: directory.things["rank_sv"][number])
    return facts, [entries[number].iri for number in order]
