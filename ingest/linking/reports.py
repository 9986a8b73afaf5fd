"""Format proposed links for the `link` command: as lines of text, and as JSON for its report."""

from collections.abc import Iterator

from ingest.linking.discovery import Discovery
from ingest.linking.proposals import Proposal, Side, State
from ingest.linking.things import KINDS

MAX_SHOWN_PROBLEMS = 10
MAX_REPORTED_PROBLEMS = 1000

_KIND_NAMES = {kind: name for name, kind in KINDS.items()}


def as_line(link: Proposal) -> str:
    """Return a link as one line, with its ID, score, state, both sides and evidence."""
    notes = [f"{part} {value:.2f}" for part, value in link.parts.items()]
    if link.kilometres is not None:
        notes.append(f"{link.kilometres:.1f} km")
    if link.rivals:
        notes.append(f"rivals: {link.rivals}")
    state = "certain" if link.certain else "unsure"
    if link.state is not State.PENDING:
        state = f"{link.state} by {link.decided_by} at {link.decided_at:%Y-%m-%d %H:%M %Z}"
    pair = f"{link.ours} = {link.theirs} <{link.theirs.iri}>"
    return f"{link.id}  {link.score:.3f}  {state}  {pair}  ({', '.join(notes)})"


def summary_lines(found: Discovery, *, dry_run: bool) -> Iterator[str]:
    """Yield the lines that tell a file's problems, and how much was compared and proposed."""
    yield from found.problems[:MAX_SHOWN_PROBLEMS]
    if len(found.problems) > MAX_SHOWN_PROBLEMS:
        yield f"{len(found.problems):,} lines in all have problems."
    for kind, (ours, theirs) in found.compared.items():
        links = [each for each in found.proposals if each.kind is kind]
        yield (
            f"{kind.path.capitalize()}: {ours:,} of ours against {theirs:,}. "
            f"Proposed: {len(links):,}, of which certain: {sum(each.certain for each in links):,}."
        )
    yield (
        "This was a dry run, and nothing was kept."
        if dry_run
        else "`tarinasto link --list` shows what waits."
    )


def summary_as_dict(found: Discovery) -> dict[str, object]:
    """Return the file's name, its problems and how much was compared, for the JSON report."""
    compared = {
        _KIND_NAMES[kind]: {"ours": ours, "theirs": theirs} for kind, (ours, theirs) in found.compared.items()
    }
    return {"source": found.source, "compared": compared, "problems": found.problems[:MAX_REPORTED_PROBLEMS]}


def as_dict(link: Proposal) -> dict[str, object]:
    """Return a link as the JSON report has it."""
    return {
        "id": link.id,
        "kind": _KIND_NAMES[link.kind],
        "ours": _side(link.ours),
        "theirs": _side(link.theirs),
        "score": round(link.score, 4),
        "parts": {part: round(value, 4) for part, value in link.parts.items()},
        "kilometres": None if link.kilometres is None else round(link.kilometres, 2),
        "rivals": link.rivals,
        "certain": link.certain,
        "state": link.state,
        "decided_by": link.decided_by or None,
        "decided_at": link.decided_at and link.decided_at.isoformat(),
    }


def _side(side: Side) -> dict[str, object]:
    return {name: getattr(side, name) for name in ("iri", "label", "parents", "born", "died", "point")}
