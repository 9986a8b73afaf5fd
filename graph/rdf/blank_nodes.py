"""Names for blank nodes, so that they can have pages and a second import finds them again."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence

from graph.rdf.terms import digest
from graph.vocabulary import BLANKS

# A name reflects what lies within this many steps: as deep as helper nodes nest in a catalogue.
ROUNDS = 4


def split_line(line: str) -> tuple[str, str, str]:
    """The three terms of a line of canonical N-Triples, still serialised."""
    subject, predicate, rest = line.split(" ", 2)
    return subject, predicate, rest[:-3]


def has_blank(line: str) -> bool:
    return "_:" in line and (line.startswith("_:") or split_line(line)[2].startswith("_:"))


def name_blanks(lines: Sequence[str]) -> Iterator[str]:
    """Give each blank node an IRI that follows from what points at it and what it says."""
    triples = {split_line(line) for line in lines}
    colours: dict[str, str] = {}

    def colour(term: str) -> str:
        return colours.get(term, "") if term.startswith("_:") else term

    for _ in range(ROUNDS):
        neighbours = defaultdict(list)
        for subject, predicate, value in triples:
            if subject.startswith("_:"):
                neighbours[subject].append(f">{predicate}{colour(value)}")
            if value.startswith("_:"):
                neighbours[value].append(f"<{predicate}{colour(subject)}")
        colours = {
            node: hashlib.sha256("\n".join(sorted(around)).encode()).hexdigest()
            for node, around in neighbours.items()
        }
    names = {node: f"<{BLANKS}{digest(value)}>" for node, value in colours.items()}
    for subject, predicate, value in triples:
        yield f"{names.get(subject, subject)} {predicate} {names.get(value, value)} .\n"
