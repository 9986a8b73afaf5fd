"""Names for blank nodes, so that they can have pages and a second import finds them again."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence

from graph.rdf.terms import digest
from graph.vocabulary import BLANKS

# A name reflects what lies within this many steps: as deep as helper nodes nest in a catalogue.
ROUNDS = 4


def split_line(line: str) -> tuple[str, str, str]:
    """Split a line of canonical N-Triples into its three terms, which stay serialised."""
    subject, predicate, rest = line.split(" ", 2)
    return subject, predicate, rest[:-3]


def has_blank(line: str) -> bool:
    """Tell whether the subject or the object of a line of N-Triples is a blank node."""
    return "_:" in line and (line.startswith("_:") or split_line(line)[2].startswith("_:"))


def name_blanks(lines: Sequence[str]) -> Iterator[str]:
    """Yield the lines of N-Triples with each blank node replaced by an IRI.

    The IRI is a hash of the statements around the node, so the same data always gives the same IRIs.
    """
    triples = {split_line(line) for line in lines}
    hashes: dict[str, str] = {}

    def term_or_hash(term: str) -> str:
        return hashes.get(term, "") if term.startswith("_:") else term

    for _ in range(ROUNDS):
        neighbours = defaultdict(list)
        for subject, predicate, value in triples:
            if subject.startswith("_:"):
                neighbours[subject].append(f">{predicate}{term_or_hash(value)}")
            if value.startswith("_:"):
                neighbours[value].append(f"<{predicate}{term_or_hash(subject)}")
        hashes = {
            node: hashlib.sha256("\n".join(sorted(around)).encode()).hexdigest()
            for node, around in neighbours.items()
        }
    names = {node: f"<{BLANKS}{digest(value)}>" for node, value in hashes.items()}
    for subject, predicate, value in triples:
        yield f"{names.get(subject, subject)} {predicate} {names.get(value, value)} .\n"
