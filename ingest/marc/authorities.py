"""Authority records: the forms of a name that a library has found to be one person or body."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from graph.errors import BadInput
from ingest.grouping.mentions import Mention, Role
from ingest.marc.fields import Fields, as_uri
from ingest.marc.identity import Name
from ingest.marc.people import agent_name, name_words, read_agent

MAX_FORMS = 200


class Authority(NamedTuple):
    """The heading of an authority record, and the other forms of that name."""

    heading: Name
    # (key, name) of the heading, and then of each see-from name.
    forms: tuple[tuple[str, str], ...]


def read_authority(fields: Fields, record_id: str, iri: str) -> tuple[Authority, Mention]:
    """Read an authority record of a person or a body. Raises BadInput for any other kind."""
    heading, *_ = *(read_agent(field) for field in fields("100", "110", "111") if not field.get("t")), None
    if not heading:
        raise BadInput(f"record {record_id} is an authority record, but not of a person or a body")
    ids = [f"({fields.control('003')}){record_id}", *fields.all("024", "a", "0"), *fields.all("035", "a")]
    heading = heading._replace(uri=heading.uri or next(filter(None, map(as_uri, ids)), ""))
    seen_from = (read_agent(field) for field in fields("400", "410", "411") if not field.get("t"))
    forms = [heading, *filter(None, seen_from)][:MAX_FORMS]
    # A bare surname or forename is too many people's.
    aliases = {name for form in forms[1:] if " " in (name := name_words(form)) or not form.is_person}
    mention = Mention(
        iri,
        Role.AUTHORITY,
        iri,
        author=name_words(heading),
        aliases=tuple(sorted({*aliases, heading.uri} - {""})),
    )
    return Authority(agent_name(heading, set()), tuple((form.key, form.name) for form in forms)), mention


def bearers_of(
    authorities: Sequence[Authority], names: Sequence[Name]
) -> Iterator[tuple[Authority, list[Name]]]:
    """Yield each authority with the names in the catalogue that are of it, its heading first."""
    by_key: dict[str, list[Name]] = defaultdict(list)
    by_iri: dict[str, list[Name]] = defaultdict(list)
    for name in names if authorities else ():
        by_key[name.key].append(name)
        by_iri[name.iri].append(name)
    claimants = defaultdict(set)
    for heading, forms in authorities:
        for key, _ in forms:
            claimants[key].add((heading.key, heading.born))
    for authority in authorities:
        heading = authority.heading
        found = set(by_iri.get(heading.iri, ()))
        for key, _ in authority.forms:
            # Only the year of birth tells which of several people a name is, or whose a lone surname is.
            is_clear = len(claimants[key]) == 1 and (key == heading.key or not key.endswith(","))
            found.update(
                name
                for name in by_key.get(key, ())
                if name.kind == heading.kind
                and (name.born == heading.born if name.born and heading.born else is_clear)
            )
        if found:
            yield authority, sorted(found, key=lambda name: (name.key != heading.key, name))
