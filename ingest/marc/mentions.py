"""The works that a bibliographic record names: the book itself, and the pieces in it."""

import re

from graph import vocabulary as v
from graph.text import values
from ingest.grouping.mentions import Mention, Mode, Role
from ingest.marc import contents, keys
from ingest.marc.book import Book
from ingest.marc.contents import Piece
from ingest.marc.draft import Draft, mint
from ingest.marc.forms import Medium
from ingest.marc.originals import original_title, variant_titles
from ingest.marc.people import Agent, add_agent, agent_name, name_words
from ingest.marc.text import title_key
from ingest.marc.titles import Title

# A book with more pieces than this is a collection that may well be named after one of them.
MAX_NOVELS = 4
MAX_TIES = 10

_AND_ANOTHER = re.compile(
    r"(?:and|&|ja|och|og),? (?!other|selected|related|the other|muita|muut|andra|andre)(?=(?:the )?[A-ZÅÄÖ])"
)


def read_mentions(book: Book, draft: Draft) -> tuple[list[Mention], str, Title | None]:
    """Return the record's mentions, the work's name, and its original title.

    The authors of the pieces are added to the draft.
    """
    fields, title = book.fields, keys.without_author(book.title, book.author)
    pieces = contents.read_contents(book)
    original, sole = original_title(fields, title), contents.sole_work(book)
    if book.is_translation and not (original or pieces or fields("240", "130")):
        original = sole
    if is_omnibus := _is_omnibus(book, pieces, original):
        # It often has the uniform title of its first work only.
        if original and book.author and all(piece.title.key != original.key for piece in pieces):
            pieces.append(Piece(original, book.author, False))
        original = None
    original = original and keys.with_own_parts(original, title)

    for_children = book.form == v.PICTURE_BOOK or fields.fixed[22] in "abcj"
    subtitle = keys.telling_subtitle(title, book.form, book.series, book.cast, for_children=for_children)
    own = keys.title_identity(title, None, subtitle, book.series, book.year)
    if is_omnibus and (_AND_ANOTHER.match(title.subtitle) or any(p.title.key == title.key for p in pieces)):
        own += f"|{title_key(title.subtitle) or sum(piece.is_sure for piece in pieces)}"
    if title.is_collective and not (book.year or subtitle or title.parts):
        own += f"|{book.edition}"  # Nothing tells which of the author's "Poems" this is.
    stated = keys.title_identity(title, original, subtitle, book.series, book.year) if original else ""
    variants = [] if is_omnibus or pieces else [*variant_titles(fields), *filter(None, [sole])]
    if title.subtitle and not (is_omnibus or title.parts):
        variants.append(Title(f"{title.main} {title.subtitle}"))
    name = f"{book.title.text} : {subtitle}" if subtitle else book.title.text

    byline = f"{book.author.name}: " if book.author else ""
    medium = _medium(book, is_uniform=bool(original and fields("130")))
    whole = _by(book.author, book, book.edition, Role.BOOK)._replace(
        medium=medium,
        mode=keys.mode(book.form, title, original),
        own=own,
        original=stated,
        subtitle=keys.subtitle_key(title),
        variants=tuple(sorted({variant.key for variant in variants} - {own})),
        ties=_ties(book, medium, stated or own, is_uniform=bool(original and fields("130"))),
        isbns=tuple(book.isbns),
        year=book.year,
        language=fields.language,
        is_translation=book.is_translation,
        form=book.form,
        pieces=sum(piece.is_sure for piece in pieces),
        label=f"{byline}{name} ({book.year})" if book.year else byline + name,
    )
    if book.medium is Medium.OBJECT:
        # A surveyor's maps, or an artist's prints, share titles freely.
        whole = whole._replace(author="", aliases=())
    return [whole, *(_piece(piece, book, whole, len(pieces), draft) for piece in pieces)], name, original


def _is_omnibus(book: Book, pieces: list[Piece], original: Title | None) -> bool:
    """Whether the book holds several works, and its title or its uniform title is only the first one's."""
    if " ; " in book.title.main or _AND_ANOTHER.match(book.title.subtitle):
        return True
    sure = {piece.title.key for piece in pieces if piece.is_sure and piece.author == book.author}
    if not 1 < len(sure) <= MAX_NOVELS or book.form in (v.STORY_COLLECTION, v.POETRY_COLLECTION):
        return False
    return book.title.key in sure or bool(original and original.key in sure)


def _by(author: Agent | None, book: Book, id: str, role: Role) -> Mention:
    """Start a mention with what is known of its author."""
    if not author:
        return Mention(id, role, book.edition)
    iri = agent_name(author, book.disputed).iri
    aliases = (iri,) if iri == author.uri else ()
    return Mention(id, role, book.edition, name_words(author), iri, author.born, aliases)


def _medium(book: Book, *, is_uniform: bool) -> str:
    if book.medium is Medium.TEXT:
        return f"{book.medium} {keys.derivation(book.fields, book.title, book.author, book.credits)}".strip()
    # Remakes share a title. A uniform title has the year in it where that is needed.
    return book.medium.value if is_uniform else f"{book.medium} {book.year}"


def _ties(book: Book, medium: str, key: str, *, is_uniform: bool) -> tuple[str, ...]:
    """Return the keys that make books one work whoever their main authors are.

    An ISBN counts only together with the title, so a wrong one joins nothing.
    """
    plain = book.title.key + title_key(book.title.subtitle)
    ties = [f"{medium}|{plain}|{isbn}" for isbn in book.isbns[:MAX_TIES]]
    if book.medium is Medium.OBJECT:
        return tuple(ties)
    if is_uniform:
        ties.append(f"{medium}|{key}|uniform")
    elif not any(credit.is_main for credit in book.credits):
        ties += (f"{medium}|{key}|{name_words(credit.agent)}" for credit in book.credits[:MAX_TIES])
    if book.author and book.title.is_collective and (pages := values.page_count(book.fields.get("300", "a"))):
        # A reprint of "Poems" has as many pages. Another selection does not.
        ties.append(f"{medium}|{plain}|{name_words(book.author)}|{pages}")
    return tuple(ties)


def _piece(piece: Piece, book: Book, whole: Mention, count: int, draft: Draft) -> Mention:
    if piece.is_sure and piece.author:
        add_agent(draft, piece.author, book.disputed)
    part = mint("piece", book.edition, piece.title.key)
    is_play = keys.mode(v.WORK, piece.title, None) == Mode.DRAMA
    return _by(piece.author, book, part, Role.PIECE if piece.is_sure else Role.HINT)._replace(
        medium=whole.medium,
        mode=Mode.DRAMA if is_play else whole.mode,
        own=piece.title.key,
        language="" if piece.is_uniform else whole.language,
        form=contents.piece_form(book, count),
        pieces=count,
        title=piece.title.text,
    )
