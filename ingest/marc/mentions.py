"""The works that a bibliographic record names: the book itself, and the pieces in it."""

import re

from graph import vocabulary as v
from ingest.grouping.mentions import Mention, Mode, Role
from ingest.marc import contents, editions, keys
from ingest.marc.book import Book
from ingest.marc.contents import Piece
from ingest.marc.draft import Draft, mint
from ingest.marc.forms import Medium
from ingest.marc.originals import noted_originals, original_title, related_titles, variant_titles
from ingest.marc.people import Agent, add_agent, agent_name, name_words
from ingest.marc.series import series_key
from ingest.marc.text import fold, title_key, unqualified
from ingest.marc.titles import Title, Volume, read_volume

# A book with more pieces than this is a collection that may well be named after one of them.
MAX_NOVELS = 4
MAX_TIES = 10

# "3 v. (391, 402, 455 p.)" does not say how long the whole is.
_PAGED_BY_VOLUME = re.compile(r"[2-9] ?[^\W\d]+\.? ?\(.*\d\d ?[,;+] ?\d\d")
_AND_ANOTHER = re.compile(
    r"\[?(?:and|&|ja|och|og)\]?,? "
    r"(?!other|selected|related|the other|muita|muut|andra|andre)(?=(?:the )?[A-ZÅÄÖ])"
)


def read_mentions(book: Book, draft: Draft) -> tuple[list[Mention], str, Title | None]:
    """Return the record's mentions, the work's name, and its original title.

    The authors of the pieces are added to the draft, and whether the book is derived from other works.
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
    plain_original, original = original, original and keys.with_own_parts(original, title)

    for_children = book.form == v.PICTURE_BOOK or fields.fixed[22] in "abcj"
    subtitle = keys.telling_subtitle(title, book.form, book.series, book.cast, for_children=for_children)
    own = _own_key(book, title, subtitle, pieces if is_omnibus else None, None if original else sole)
    stated = keys.title_identity(title, original, subtitle, book.series, book.year) if original else ""
    variants, related = [], []
    if not (is_omnibus or pieces):
        variants = variant_titles(fields)
        related = [*related_titles(fields, is_translation=book.is_translation), *filter(None, [sole])]
    if title.subtitle and not (is_omnibus or title.parts):
        variants.append(Title(f"{title.main} {title.subtitle}"))
    name = f"{book.title.text} : {subtitle}" if subtitle else book.title.text

    byline = f"{book.author.name}: " if book.author else ""
    medium = _medium(book, is_uniform=bool(original and fields("130")))
    if derivation := _derivation(book, medium, is_omnibus=is_omnibus):
        draft.of_work(v.DERIVATION, derivation)
    subtitle_key = keys.subtitle_key(title)
    volume = read_volume(title, title.subtitle if subtitle_key and not _is_numbered_last(book) else "")
    original_volume = _original_volume(plain_original, volume)
    uniform = _uniform_key(book, medium, stated)
    whole = Mention(
        book.edition,
        Role.BOOK,
        book.edition,
        *_author_keys(book.author, book),
        medium=medium,
        mode=keys.mode(book.form, title, original),
        own=own,
        original=stated,
        subtitle=subtitle_key,
        variants=tuple(sorted({variant.key for variant in variants} - {own})),
        related=tuple(sorted({each.key for each in related} - {own})),
        ties=_ties(book, medium, stated or own, is_uniform=bool(uniform)),
        isbns=tuple(book.isbns),
        year=book.year,
        language=fields.language,
        is_translation=book.is_translation or (stated not in ("", own) and bool(noted_originals(fields))),
        form=book.form,
        pieces=sum(piece.is_sure for piece in pieces),
        title=plain_original.text if plain_original else "",
        label=f"{byline}{name} ({book.year})" if book.year else byline + name,
        whole=volume.whole,
        number=volume.number,
        part=volume.name,
        original_whole=original_volume.whole,
        original_number=original_volume.number,
        original_part=original_volume.name,
        uniform=uniform,
        anonymous_keys=_anonymous_keys(book, medium, {own, stated or own}, is_uniform=bool(uniform)),
        shown_title=name,
        shown_original=original.text if original and original.text != name else "",
        shown_subtitle="" if subtitle else title.subtitle,
        pages=None if _PAGED_BY_VOLUME.match(fields.get("300", "a")) else book.pages,
        publisher=book.publishers[0].key if book.publishers else "",
        carrier=editions.read_carrier(fields),
        impression=editions.read_impression(fields),
        series_numbers=tuple(
            f"{series_key(each.titles[0])}|{each.volume}" for each in book.series if each.volume
        ),
    )
    if book.medium is Medium.OBJECT:
        # A surveyor's maps, or an artist's prints, share titles freely.
        whole = whole._replace(author="", aliases=())
    return [whole, *(_piece(piece, book, whole, len(pieces), draft) for piece in pieces)], name, original


def _own_key(book: Book, title: Title, subtitle: str, omnibus: list[Piece] | None, sole: Title | None) -> str:
    """Return the key of the book's own title, with more in it where the title alone is another book's too.

    `omnibus` has the works of a book that holds several, and `sole` the one work that 700 $t names.
    """
    own = keys.title_identity(title, None, subtitle, book.series, book.year)
    subtitle_key = title_key(title.subtitle)
    if omnibus is not None and (
        _AND_ANOTHER.match(title.subtitle) or any(piece.title.key == title.key for piece in omnibus)
    ):
        own += f"|{subtitle_key or sum(piece.is_sure for piece in omnibus)}"
    elif keys.is_named_after(title, book.author):
        own += f"|{subtitle_key or book.year}"
    elif sole and sole.key == subtitle_key != title.key:
        own += f"|{sole.key}"  # The subtitle is a work too: a second one in the book, or a volume of it.
    if title.is_collective and not (book.year or subtitle or title.parts):
        own += f"|{book.edition}"  # Nothing tells which of the author's "Poems" this is.
    return own


def _is_omnibus(book: Book, pieces: list[Piece], original: Title | None) -> bool:
    """Whether the book holds several works, and its title or its uniform title is only the first one's."""
    if " ; " in book.title.main or _AND_ANOTHER.match(book.title.subtitle):
        return True
    sure = {piece.title.key for piece in pieces if piece.is_sure and piece.author == book.author}
    if not 1 < len(sure) <= MAX_NOVELS or book.form in (v.STORY_COLLECTION, v.POETRY_COLLECTION):
        return False
    return book.title.key in sure or bool(original and original.key in sure)


def _derivation(book: Book, medium: str, *, is_omnibus: bool) -> str:
    """Return how a text stands below the works themselves, or "". `medium` is its key for grouping."""
    if book.medium is not Medium.TEXT:
        return ""
    if medium != Medium.TEXT:
        return v.STUDY if medium.endswith(" guide") else v.RETELLING
    return v.OMNIBUS if is_omnibus else ""


def _author_keys(author: Agent | None, book: Book) -> tuple[str, str, str, tuple[str, ...]]:
    """Return the fields of a mention that tell its author: name, IRI, year of birth and aliases."""
    if not author:
        return "", "", "", ()
    iri = agent_name(author, book.disputed).iri
    return name_words(author), iri, author.born, (iri,) if iri == author.uri else ()


def _is_numbered_last(book: Book) -> bool:
    """Whether 245 has its number after the subtitle, which is then that of all the volumes."""
    codes = [code for field in book.fields("245")[:1] for code, _ in field.subfields if code in "bn"]
    return codes[-1:] == ["n"]


def _original_volume(original: Title | None, own: Volume) -> Volume:
    """Return the parts of an original title. A named volume's plain one is taken for its cycle's."""
    if not original:
        return Volume()
    volume = read_volume(original)
    return Volume(original.key) if own.name and not volume.whole else volume


def _uniform_key(book: Book, medium: str, stated: str) -> str:
    """Return the key of the uniform title of a book that has no main author, or ""."""
    fields = book.fields
    if not stated or book.medium is Medium.OBJECT:
        return ""
    if not (fields("130") or (fields("240") and not fields("100", "110", "111"))):
        return ""
    # A qualifier or a subtitle is there to tell two works of one title apart.
    text = fields.get("130", "a")
    addition = fold(text).removeprefix(fold(unqualified(text).partition(" : ")[0]))
    return f"{medium}|{stated}|{addition}|uniform"


def _anonymous_keys(book: Book, medium: str, titles: set[str], *, is_uniform: bool) -> tuple[str, ...]:
    """Return the keys by which a story that has no author finds the records that give its uniform title."""
    if book.medium is not Medium.TEXT or book.fields.leader[7] != "m":
        return ()
    if not is_uniform and (book.author or book.form == v.NON_FICTION):
        return ()
    return tuple(f"{medium}|{key}|anonymous" for key in sorted(titles))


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
    if not is_uniform and not any(credit.is_main for credit in book.credits):
        ties += (f"{medium}|{key}|{name_words(credit.agent)}" for credit in book.credits[:MAX_TIES])
    if book.author and book.title.is_collective and book.pages:
        # A reprint of "Poems" has as many pages. Another selection does not.
        ties.append(f"{medium}|{plain}|{name_words(book.author)}|{book.pages}")
    return tuple(ties)


def _piece(piece: Piece, book: Book, whole: Mention, count: int, draft: Draft) -> Mention:
    if piece.is_sure and piece.author:
        add_agent(draft, piece.author, book.disputed)
    part = mint("piece", book.edition, piece.title.key)
    is_play = keys.mode(v.WORK, piece.title, None) == Mode.DRAMA
    return Mention(
        part,
        Role.PIECE if piece.is_sure else Role.HINT,
        book.edition,
        *_author_keys(piece.author, book),
        medium=whole.medium,
        mode=Mode.DRAMA if is_play else whole.mode,
        own=piece.title.key,
        language="" if piece.is_uniform else whole.language,
        form=contents.piece_form(book, count),
        pieces=count,
        title=piece.title.text,
    )
