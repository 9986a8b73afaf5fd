"""Merges and splits of works that were made from records. The import's own grouping carries them out."""

from collections.abc import Callable, Collection, Mapping, Sequence

from django.utils.translation import gettext as _

from editor.errors import EditRefused
from editor.overrides.history import Step
from editor.overrides.import_hook import edits_kept
from editor.transaction import Edit
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.snapshots.sqlite import LIST, json_list
from ingest.pipeline import Change
from ingest.record_store.database import RECORDS, open_for_reading, open_for_writing
from ingest.register.decisions import Changes, Decisions
from ingest.register.pointers import Pointers
from ingest.report import Report


def recorded_editions(localized: LocalizedCatalogue, work: str) -> list[str]:
    """Return the work's editions that an import made from records and put there, under all their IRIs."""
    localized.graph.load([work], (v.HAS_EDITION,))
    editions = localized.directory.aliases.expand(localized.graph.links(work, v.HAS_EDITION))
    statement = f"SELECT mention FROM placement WHERE mention IN {LIST} AND work = ? ORDER BY mention"
    with open_for_reading() as database:
        return [edition for (edition,) in database.execute(statement, (json_list(editions), work))]


def earlier_iris(iri: str) -> list[str]:
    """Return a thing's IRI together with those that it had under earlier headings."""
    with open_for_reading() as database:
        return Pointers(database).groups().get(iri, [iri])


def merge(edit: Edit, kept: str, other: str) -> None:
    """Publish two works as one, under the IRI of the first."""
    _decide(edit, lambda decisions: decisions.to_merge(kept, other))


def keep_apart(edit: Edit, one: str, other: str) -> None:
    """Keep two works from being joined, whatever later records say."""
    _decide(edit, lambda decisions: decisions.to_keep_apart(one, other))


def split(edit: Edit, work: str, editions: Collection[str]) -> None:
    """Make another work of some of a work's editions."""
    _decide(edit, lambda decisions: decisions.to_split(work, editions))


def split_off_curated(
    edit: Edit, curated: str, editions: Mapping[str, Collection[str]], moved: Collection[str]
) -> None:
    """Part some records from a curated work. `editions` are those of each work that has joined it."""

    def changes(decisions: Decisions) -> Changes:
        found: Changes = {}
        for work, own in editions.items():
            leaving = set(own).intersection(moved)
            if leaving and len(leaving) < len(own):
                found |= decisions.to_split(work, leaving)
                found |= {(curated, each): False for each in decisions.works_of(leaving).values()}
            elif leaving:
                found[curated, work] = False
        return found

    _decide(edit, changes)


def revert(edit: Edit, steps: Sequence[Step]) -> None:
    """Take back the decisions of an earlier change."""

    def changes(decisions: Decisions) -> Changes:
        if any(decisions.verdicts.get(tuple(pair)) != after for pair, _before, after in steps):
            raise EditRefused(_("These works have been merged or split again since. Revert that first."))
        return {tuple(pair): before for pair, before, _after in steps}

    _decide(edit, changes)


def match_again(edit: Edit) -> None:
    """Let the import match names again, after a change in which of them are said to differ."""
    if RECORDS.exists(edit.draft.folder):
        _decide(edit, lambda decisions: {})


def _decide(edit: Edit, wanted: Callable[[Decisions], Changes]) -> None:
    with edits_kept(edit.draft, edit.ledger), open_for_writing(edit.draft.folder) as database:
        decisions = Decisions(database, Pointers(database))
        verdicts = wanted(decisions)
        held = dict(decisions.verdicts)
        changes = {pair: same for pair, same in verdicts.items() if held.get(pair) != same}
        edit.body.decisions += ((pair, held.get(pair), same) for pair, same in changes.items())
        editions = decisions.write(changes)
        Change(edit.draft, database, Report()).apply(editions=editions, rematch=True)
