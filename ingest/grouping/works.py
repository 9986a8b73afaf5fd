"""From mentions to works. The result follows from the set of mentions and decisions, and nothing else."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from graph import vocabulary as v
from ingest.grouping.authors import author_of
from ingest.grouping.clusters import Cluster, Clusters, Decision, Doubt
from ingest.grouping.mentions import Mention, Mode, Role
from ingest.grouping.titles import by, correct_by_majority, join_by_title, tell_episodes_apart
from ingest.marc.draft import mint

# A book with more pieces than this holds stories, not other collections.
MAX_IN_OMNIBUS = 7
_COLLECTIONS = (v.STORY_COLLECTION, v.POETRY_COLLECTION, v.ANTHOLOGY)


class Grouping(NamedTuple):
    """The works that some mentions form, and the pairs of them that may be one."""

    # Each work's editions and parts of editions, in the order of their IRIs.
    works: dict[str, list[Mention]]
    doubts: list[Doubt]


def group(mentions: Iterable[Mention], decisions: Iterable[Decision] = ()) -> Grouping:
    """Group mentions into works, as far as librarians' decisions allow."""
    ordered = sorted(mentions)
    root = author_of(ordered)

    def shelf(mention: Mention) -> str:
        return f"{mention.medium}|{root(mention.author)}" if mention.author else mention.id

    books = [mention for mention in ordered if mention.role == Role.BOOK]
    shelves = [
        list(tell_episodes_apart(correct_by_majority(same))) if len(same) > 1 else same
        for same in by(books, shelf).values()
    ]
    books = sorted(book for same in shelves for book in same)
    clusters = Clusters(books, decisions)
    for same in shelves:
        if len(same) > 1:
            join_by_title(same, clusters)
    tied: dict[str, Mention] = {}
    for book in books:
        for tie in book.ties:
            clusters.join(tied.setdefault(tie, book), book)
    clusters.apply_decisions()

    members = {cluster: list(cluster.books) for cluster in clusters.among(books)}
    pieces = [mention for mention in ordered if mention.role in (Role.PIECE, Role.HINT)]
    stories = list(_place(pieces, books, clusters, shelf, members))
    return Grouping(_named([*members.values(), *stories]), clusters.doubts())


def _place(
    pieces: Sequence[Mention],
    books: Sequence[Mention],
    clusters: Clusters,
    shelf: Callable[[Mention], str],
    members: dict[Cluster, list[Mention]],
) -> Iterator[list[Mention]]:
    """Add pieces to the stand-alone works in `members`, and yield the works that exist only as pieces."""
    standing: dict[str, list[Mention]] = defaultdict(list)
    for book in books:
        for key in {book.own, book.key}:
            standing[f"{shelf(book)}|{key}"].append(book)
    for name, same in by(pieces, lambda piece: f"{shelf(piece)}|{piece.key}").items():
        holders = {piece.edition for piece in same}
        # A collection is often named after one of its stories, and is not that story.
        works = [
            cluster
            for cluster in clusters.among(standing.get(name, ()))
            if holders.isdisjoint(book.id for book in cluster.books)
        ]
        works.sort(key=lambda cluster: -len(cluster.books))
        left = []
        for piece in same:
            if home := next((cluster for cluster in works if _may_be(piece, cluster)), None):
                members[home].append(piece)
            else:
                left.append(piece)
        for story in by(left, lambda piece: str(piece.mode == Mode.DRAMA)).values():
            if any(piece.role == Role.PIECE for piece in story):
                yield story


def _may_be(piece: Mention, work: Cluster) -> bool:
    if piece.born and work.born and piece.born != work.born:
        return False
    if piece.mode and work.mode and piece.mode != work.mode:
        return False
    is_collection = 2 * sum(book.form in _COLLECTIONS or book.pieces > 1 for book in work.books) >= len(
        work.books
    )
    return not (is_collection and piece.pieces > MAX_IN_OMNIBUS)


def commonest(values: Iterable[str]) -> str:
    """Return the most frequent value that is not empty, or "". The first in the alphabet wins a tie."""
    counts = Counter(filter(None, values))
    return min(counts, key=lambda value: (-counts[value], value), default="")


def _named(works: Iterable[list[Mention]]) -> dict[str, list[Mention]]:
    """Give each work an IRI, from its author and original title, and from more only where two would clash."""
    names = defaultdict(list)
    for members in works:
        members.sort()
        names[_name(members)].append(members)
    named = {}
    for name, bearers in names.items():
        # The largest keeps the plain name, so that a stray record does not move a well-known work.
        first, *others = sorted(bearers, key=lambda members: (-len(members), members[0].id))
        named[mint("work", name)] = first
        named.update((mint("work", name, members[0].id), members) for members in others)
    return named


def _name(members: list[Mention]) -> str:
    books = [member for member in members if member.role == Role.BOOK]
    voters = books or members
    author = commonest(member.author for member in voters)
    if not author:
        return voters[0].id
    key = commonest(member.original for member in voters) or commonest(member.own for member in voters)
    return f"{commonest(member.medium for member in voters)}|{author}|{key}{'' if books else '|piece'}"
