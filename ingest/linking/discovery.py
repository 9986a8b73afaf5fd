"""Proposing links between the catalogue and a file of another dataset."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from graph import catalogue
from graph.catalogue import Catalogue
from graph.errors import BadInput
from graph.kinds import Kind
from graph.snapshots import folders, freshness, writer
from graph.snapshots.draft import Say
from ingest.linking import proposals
from ingest.linking.datasets import read_file, read_ours
from ingest.linking.decisions import changing
from ingest.linking.link_statements import STAND_INS
from ingest.linking.matcher import match, profiles, rare_collection
from ingest.linking.proposals import Proposal, Side
from ingest.linking.things import KINDS, Dataset, ancestors


@dataclass
class Discovery:
    source: str = ""
    # For each kind: how many things were compared on our side and on theirs.
    compared: dict[Kind, tuple[int, int]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    proposals: list[Proposal] = field(default_factory=list)


@rare_collection()
def discover(
    path: Path, kind: Kind | None = None, *, dry_run: bool = False, say: Say = lambda message: None
) -> Discovery:
    """With `kind` only that is linked, and things whose kind the file does not say are taken to be of it."""
    if folders.current_folder() is None:
        raise BadInput("There is no catalogue to link yet. Import something first.")
    found = Discovery(path.name.encode(errors="replace").decode())
    say(f"Reading {found.source}")
    theirs = read_file(path, found.problems)
    if kind:
        # SKOS calls places concepts too.
        vague = (None, Kind.CONCEPT) if kind is Kind.PLACE else (None,)
        theirs |= {iri: thing._replace(kind=kind) for iri, thing in theirs.items() if thing.kind in vague}
    present = {thing.kind for thing in theirs.values() if thing.is_linkable}
    kinds = [each for each in KINDS.values() if each in present and kind in (None, each)]
    if not kinds:
        wanted = next((name for name, each in KINDS.items() if each is kind), "place, person or concept")
        advice = "" if kind else " If it gives no types, say what it holds with --kind."
        raise BadInput(f"{path}: it has no {wanted} with an IRI and a name.{advice}")
    if freshness.is_stale():
        writer.rebuild(say)
    current = catalogue.current()
    for each in kinds:
        say(f"Comparing {each.path}")
        found.proposals += _propose(current, each, theirs, found)
    if not dry_run:
        with changing() as draft, proposals.open_for_writing(draft.folder) as database:
            proposals.replace_pending(database, found.source, kinds, found.proposals)
    return found


def _propose(current: Catalogue, kind: Kind, theirs: Dataset, found: Discovery) -> Iterator[Proposal]:
    aliases = current.directory.aliases
    with proposals.open_for_reading() as database:
        rows = database.execute("SELECT ours, theirs FROM proposal WHERE state = 'rejected'")
        refused = {(aliases.resolve(ours), other) for ours, other in rows}
        rows = database.execute("SELECT theirs FROM proposal WHERE state = 'accepted'")
        taken = {other for (other,) in rows}
        doubted = {id for (id,) in database.execute("SELECT proposal FROM history")}
    ours = read_ours(current, kind)
    unlinked = [
        thing
        for iri, thing in ours.items()
        if thing.kind is kind
        and not iri.startswith(STAND_INS)
        and not any(alias in theirs and theirs[alias].is_linkable for alias in aliases.expand([iri]))
    ]
    others = [thing for thing in theirs.values() if thing.kind is kind and thing.is_linkable]
    found.compared[kind] = len(unlinked), len(others)
    # Those that are taken stay among the candidates, or their namesakes would seem to be the only ones.
    matches = list(match(profiles(ours, kind, unlinked), profiles(theirs, kind, others), refused))
    pages = current.directory.by_iris(each.theirs.iri for each in matches)
    for one, other, score, rivals, certain in matches:
        if other.iri not in taken:
            sides = Side(one, tuple(ancestors(one, ours))), Side(other, tuple(ancestors(other, theirs)))
            # Making one page of two is for a person to decide.
            page = aliases.resolve(other.iri)
            certain = certain and (page not in pages or page.startswith(STAND_INS))
            proposal = Proposal(
                kind, found.source, *sides, score.total, score.parts, score.kilometres, rivals, certain
            )
            yield replace(proposal, certain=False) if proposal.id in doubted else proposal
