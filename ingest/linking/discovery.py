"""Propose links between the catalogue and a file of another dataset."""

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
from ingest.linking.decisions import publishing_draft
from ingest.linking.link_statements import STAND_IN_PREFIX
from ingest.linking.matcher import infrequent_garbage_collection, make_profiles, match
from ingest.linking.proposals import Proposal, Side
from ingest.linking.things import KINDS, Dataset, ancestors


@dataclass
class Discovery:
    """The result of comparing the catalogue with one file, whose name is `source`."""

    source: str = ""
    # For each kind: how many things were compared on our side and on theirs.
    compared: dict[Kind, tuple[int, int]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    proposals: list[Proposal] = field(default_factory=list)


@infrequent_garbage_collection()
def discover(
    path: Path,
    kind: Kind | None = None,
    *,
    grid: str | None = None,
    dry_run: bool = False,
    say: Say = lambda message: None,
) -> Discovery:
    """Compare the catalogue with a file, and store the proposed links unless this is a dry run.

    With `kind` only things of that kind are linked, and those whose kind the file does not give are taken to
    be of it. `grid` names the national grid that the file's positions are in.
    """
    if folders.current_folder() is None:
        raise BadInput("There is no catalogue to link yet. Import something first.")
    found = Discovery(path.name.encode(errors="replace").decode())
    say(f"Reading {found.source}")
    theirs = read_file(path, found.problems, grid)
    if kind:
        # SKOS calls places concepts too.
        assumed_kinds = (None, Kind.CONCEPT) if kind is Kind.PLACE else (None,)
        theirs |= {
            iri: thing._replace(kind=kind) for iri, thing in theirs.items() if thing.kind in assumed_kinds
        }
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
        with publishing_draft() as draft, proposals.open_for_writing(draft.folder) as database:
            proposals.replace_pending(database, found.source, kinds, found.proposals)
    return found


def _propose(current: Catalogue, kind: Kind, theirs: Dataset, found: Discovery) -> Iterator[Proposal]:
    aliases = current.directory.aliases
    with proposals.open_for_reading() as database:
        rows = database.execute("SELECT ours, theirs FROM proposal WHERE state = 'rejected'")
        rejected = {(aliases.resolve(ours), other) for ours, other in rows}
        rows = database.execute("SELECT theirs FROM proposal WHERE state = 'accepted'")
        already_linked = {other for (other,) in rows}
        decided_before = {id for (id,) in database.execute("SELECT proposal FROM history")}
    ours = read_ours(current, kind)
    unlinked = [
        thing
        for iri, thing in ours.items()
        if thing.kind is kind
        and not iri.startswith(STAND_IN_PREFIX)
        and not any(alias in theirs and theirs[alias].is_linkable for alias in aliases.expand([iri]))
    ]
    others = [thing for thing in theirs.values() if thing.kind is kind and thing.is_linkable]
    found.compared[kind] = len(unlinked), len(others)
    # Those already linked stay among the candidates, or their namesakes would seem to be the only ones.
    matches = list(match(make_profiles(ours, kind, unlinked), make_profiles(theirs, kind, others), rejected))
    pages = current.directory.by_iris(each.theirs.iri for each in matches)
    for one, other, score, rivals, certain in matches:
        if other.iri not in already_linked:
            # If their thing has a page here too, the link would merge two pages. A person must decide that.
            page = aliases.resolve(other.iri)
            has_own_page = page in pages and not page.startswith(STAND_IN_PREFIX)
            proposal = Proposal(
                kind=kind,
                source=found.source,
                ours=Side(one, tuple(ancestors(one, ours))),
                theirs=Side(other, tuple(ancestors(other, theirs))),
                score=score.total,
                parts=score.parts,
                kilometres=score.kilometres,
                rivals=rivals,
                certain=certain and not has_own_page,
            )
            # A link whose decision was once undone is never certain again.
            yield replace(proposal, certain=False) if proposal.id in decided_before else proposal
