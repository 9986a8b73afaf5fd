"""From mentions to works. The result follows from the set of mentions and decisions, and nothing else."""

from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ingest.grouping.anonymous import drop_false_uniform_titles, join_anonymous
from ingest.grouping.authors import author_of
from ingest.grouping.clusters import Cluster, Clusters, Decision, Doubt
from ingest.grouping.contents import COLLECTIONS, MAX_IN_OMNIBUS, without_stray_pieces
from ingest.grouping.episodes import tell_episodes_apart
from ingest.grouping.mentions import Mention, Mode, Role, by
from ingest.grouping.originals import correct_by_majority, drop_false_originals
from ingest.grouping.parts import join_by_number, name_parts
from ingest.grouping.titles import join_by_title
from ingest.grouping.translations import join_translations
from ingest.grouping.volumes import as_editions_of_wholes
from ingest.marc.draft import mint


class Grouping(NamedTuple):
    """The works that some mentions form, and the pairs of them that may be one."""

    # Each work's editions, parts of editions and reviews, in the order of their IRIs.
    works: dict[str, list[Mention]]
    doubts: list[Doubt]


def group(mentions: Iterable[Mention], decisions: Iterable[Decision] = ()) -> Grouping:
    """Group mentions into works, as far as librarians' decisions allow."""
    ordered = sorted(mentions)
    root = author_of(ordered)

    def shelf(mention: Mention) -> str:
        return f"{mention.medium}|{root(mention.author)}" if mention.author else mention.id

    doubts: list[Doubt] = []
    books = drop_false_uniform_titles([mention for mention in ordered if mention.role == Role.BOOK], doubts)
    shelves = [_with_settled_keys(same, doubts) for same in by(sorted(books), shelf).values()]
    books = sorted(book for same in shelves for book in same)
    clusters = Clusters(books, decisions, doubts)
    for same in shelves:
        if len(same) > 1:
            join_by_title(same, clusters)
            join_by_number(same, clusters)
            join_translations(same, clusters)
    join_anonymous(books, clusters)
    tied: dict[str, Mention] = {}
    for book in books:
        for tie in book.ties:
            clusters.join(tied.setdefault(tie, book), book)
    clusters.apply_decisions()

    members = {cluster: list(cluster.books) for cluster in clusters.among(books)}
    pieces = [mention for mention in ordered if mention.role in (Role.PIECE, Role.HINT)]
    pieces = without_stray_pieces(pieces, members.values())
    stories = list(_place(pieces, books, clusters, shelf, members))
    works = _named([*members.values(), *stories])
    _attach_reviews([mention for mention in ordered if mention.role == Role.REVIEW], works, shelf)
    return Grouping(works, clusters.doubts())


def _with_settled_keys(books: list[Mention], doubts: list[Doubt]) -> list[Mention]:
    """Return one author's books, with the keys of each corrected by what the others show."""
    books = as_editions_of_wholes(books)
    if len(books) == 1:
        return books
    books = drop_false_originals(name_parts(books), doubts)
    return list(tell_episodes_apart(list(correct_by_majority(books)), doubts))


def _attach_reviews(
    reviews: Sequence[Mention], works: dict[str, list[Mention]], shelf: Callable[[Mention], str]
) -> None:
    """Add each review to the work that has the most books of the title that it names, if there is any."""
    bearers: dict[tuple[str, str], Counter[str]] = {(shelf(each), each.key): Counter() for each in reviews}
    for work, members in works.items() if reviews else ():
        for member in members:
            for key in {member.own, member.key, member.part}:
                if (votes := bearers.get((shelf(member), key))) is not None:
                    # A story with no book of its own is meant only if no book has the title.
                    votes[work] += member.role == Role.BOOK
    for review in reviews:
        if votes := bearers[shelf(review), review.key]:
            _, work = min((-count, work) for work, count in votes.items())
            insort(works[work], review)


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
    is_collection = 2 * sum(book.form in COLLECTIONS or book.pieces > 1 for book in work.books) >= len(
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
