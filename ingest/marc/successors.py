"""Who takes the place of a person, character or series whose IRI no record uses any longer."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ingest.marc.identity import ORGANISATION, PERSON, Name, alike


def find_successors(
    lost: Iterable[tuple[Name, list[Name]]], names: Sequence[Name], same: Mapping[str, str]
) -> dict[str, str]:
    """`lost` has each name that went, with those that came to its record. `names` are all that are left."""
    present = {name.iri for name in names}
    lost = [(old, new) for old, new in lost if old.iri not in present]
    bearers = defaultdict(list)
    for name in names if lost else ():
        bearers[name.kind, name.key].append(name)
    found: dict[str, str] = {}
    for old, came in lost:
        kin = [name for name in came if name.kind == old.kind]
        for candidates in (
            [name for name in kin if name.key == old.key],
            [name for name in bearers[old.kind, old.key] if _may_be(old, name)],
            [name for name in kin if _is_mended(old, name)],
        ):
            if len({same.get(name.iri, name.iri) for name in candidates}) == 1:
                found.setdefault(old.iri, candidates[0].iri)
                break
    return found


def _may_be(old: Name, new: Name) -> bool:
    if old.kind in (PERSON, ORGANISATION):
        return not (old.born and new.born) or old.born == new.born
    return not set(old.links.split()).isdisjoint(new.links.split())


def _is_mended(old: Name, new: Name) -> bool:
    """A spelling that was put right, and not another person who replaced the wrong one."""
    forenames = [name.key.partition(",")[2][:1] for name in (old, new)]
    return alike(old.key, new.key) and forenames[0] == forenames[1]
