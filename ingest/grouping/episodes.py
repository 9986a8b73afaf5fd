"""Tells apart the books of a cycle that share a title, and differ only in their subtitles."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from ingest.grouping.clusters import Doubt
from ingest.grouping.evidence import MIN_PAGES_OF_CYCLE, are_companions, is_excerpt, usual_pages, wordings
from ingest.grouping.mentions import Mention, by
from ingest.grouping.titles import ESTABLISHED

MAX_EPISODES = 300


def tell_episodes_apart(books: Sequence[Mention], doubts: list[Doubt]) -> Iterator[Mention]:
    """Yield one author's books, with the subtitle in the key where the title is that of a cycle.

    A book that has only the cycle's title, and a cycle of only two books, are added to `doubts`.
    """
    books = _with_excerpts_apart(books, doubts)
    titles = defaultdict(set)
    for book in books:
        titles[book.subtitle].add(book.whole or book.own)
    for same in by(books, lambda book: (book.key, book.own, book.language)).values():
        subtitles = {book.subtitle for book in same} - {""}
        if not 1 < len(subtitles) <= MAX_EPISODES:
            yield from same
            continue
        heads = wordings(subtitles)
        by_subtitle = by(same, lambda book: heads.get(book.subtitle, ""))  # noqa: B023
        bare = by_subtitle.pop("", [])
        # A subtitle that many titles have names a genre or a hero, and no episode.
        telling = {head: some for head, some in by_subtitle.items() if len(titles[head]) < ESTABLISHED}
        episodes = _episodes(telling, len(bare))
        if episodes and (bare or len(episodes) == 2):
            one, other = by_subtitle[episodes[0]], bare or by_subtitle[episodes[1]]
            doubts.append(Doubt(one[0].id, other[0].id, "the same title, but different subtitles"))
        for book in same:
            head = heads.get(book.subtitle, "")
            yield _as_episode(book, head) if head in episodes else book


def _with_excerpts_apart(books: Sequence[Mention], doubts: list[Doubt]) -> list[Mention]:
    """Set apart each short book that has a long one's title and a subtitle, such as its appendices."""
    excerpts: set[str] = set()
    for same in by(books, lambda book: book.key).values():
        whole = [book for book in same if not book.subtitle]
        if 0 < len(whole) < len(same) and usual_pages(whole) >= MIN_PAGES_OF_CYCLE:
            for some in by(same, lambda book: book.subtitle).values():
                if some[0].subtitle and is_excerpt(some, whole):
                    excerpts.update(book.id for book in some)
                    doubts.append(Doubt(some[0].id, whole[0].id, "the same title, but one is much shorter"))
    return [_as_episode(book, book.subtitle) if book.id in excerpts else book for book in books]


def _episodes(by_subtitle: dict[str, list[Mention]], bare_titles: int) -> list[str]:
    """Return the subtitles that name books of their own. `bare_titles` counts the books that have none."""
    if not bare_titles and len(by_subtitle) >= ESTABLISHED:
        return sorted(by_subtitle)
    found = {
        subtitle
        for pair in combinations(by_subtitle, 2)
        if are_companions(*(by_subtitle[subtitle] for subtitle in pair))
        for subtitle in pair
    }
    # A classic is mostly published without a subtitle, and now and then with a publisher's own.
    is_classic = bare_titles > sum(len(by_subtitle[subtitle]) for subtitle in found)
    return [] if is_classic and len(found) < ESTABLISHED else sorted(found)


def _as_episode(book: Mention, subtitle: str) -> Mention:
    original = book.original and f"{book.original}|{subtitle}"
    if book.shown_subtitle:
        name = f"{book.shown_title} : {book.shown_subtitle}"
        before, _, after = book.label.rpartition(book.shown_title)
        book = book.corrected(book.shown_title, name)._replace(label=before + name + after)
    return book._replace(own=f"{book.own}|{subtitle}", original=original, variants=(), related=())
