"""Reviews and other articles. They are no works, and are attached to the books that they name."""

import re

from graph import vocabulary as v
from graph.text.values import web_address
from ingest.grouping.mentions import Mention, Role
from ingest.marc.draft import mint
from ingest.marc.fields import Fields
from ingest.marc.forms import Medium
from ingest.marc.people import Agent, name_words, person_named, read_agent
from ingest.marc.summaries import is_about_printing
from ingest.marc.text import bare
from ingest.marc.titles import Title, read_title
from ingest.marc.word_lists import any_of

MAX_REVIEWED_BOOKS = 20

_REVIEW_GENRE = re.compile(any_of("review_genres"), re.IGNORECASE)
_REVIEW_MARKER = re.compile(rf"\[?{any_of('review_markers')}(?: \(\w+\))? ?(?:: ?|$)", re.IGNORECASE)
_SUBJECT_TAGS = ("600", "610", "630", "650", "651", "653", "655")


def is_article(fields: Fields, form: str) -> bool:
    """Return whether a record describes a review or another article, and not a book or a story.

    Stories, poems, essays and the volumes of a set are catalogued as parts of a host too, and are works.
    """
    if fields.leader[6] not in "at":
        return False
    if any(_REVIEW_MARKER.match(field.get("i")) for field in fields("787")):
        return True
    is_part = fields.leader[7] in "ab"
    if not (is_part or fields("773")):
        return False
    if _is_review(fields):
        return True
    if not is_part or form not in (v.WORK, v.NON_FICTION) or fields.fixed[33] in "1defjp":
        return False
    is_in_serial = fields.leader[7] == "b" or any(
        host.get("x") or host.get("7")[3:] == "s" for host in fields("773")
    )
    # "Not fiction" is many systems' default, so it counts only in a record that has subjects.
    is_factual = form == v.NON_FICTION and bool(fields(*_SUBJECT_TAGS))
    return is_in_serial or is_factual or bool(fields("773") and fields.get("600", "t"))


def _is_review(fields: Fields) -> bool:
    genres = map(bare, fields.all("655", "a"))
    return "rev" in fields.all("100", "4") or any(map(_REVIEW_GENRE.fullmatch, genres))


def read_reviews(fields: Fields, title: Title, edition: str) -> list[Mention]:
    """Return a mention of each book that an article names. Each carries what is shown of the article."""
    writer = next(filter(None, map(read_agent, fields("100"))), None)
    host = next((" ".join(field.all("t", "g")) for field in fields("773")), "")
    summaries = (text for text in fields.all("520", "a") if not is_about_printing(text))
    review = Mention(
        id="",
        role=Role.REVIEW,
        edition=edition,
        medium=Medium.TEXT.value,
        language=fields.language,
        title=next(summaries, "") or " : ".join(filter(None, (title.text, title.subtitle))),
        reviewer=writer.name if writer else "",
        published_in=bare(host.replace(". - ", ", ")),
        link=next(filter(None, map(web_address, fields.all("856", "u"))), ""),
    )
    books = dict.fromkeys((name_words(author), named.key) for author, named in _named_books(fields))
    return [
        review._replace(id=mint("review", edition, author, key), author=author, own=key)
        for author, key in list(books)[:MAX_REVIEWED_BOOKS]
    ]


def _named_books(fields: Fields) -> list[tuple[Agent, Title]]:
    """Return the books in 600 $t, in 787, in a 700 that is marked as reviewed, and in a note."""
    headings = fields("600") + [field for field in fields("700") if _REVIEW_MARKER.match(field.get("i"))]
    named = [(read_agent(field), read_title(field, "t")) for field in headings]
    sole_subject = named[0][0] if len(named) == 1 else None
    for field in fields("787"):
        byline = field.get("a") or field.get("t").partition(" / ")[2]
        named.append((person_named(byline) or sole_subject, read_title(field, "t")))
    for note in fields.all("500", "a"):
        if marker := _REVIEW_MARKER.match(note):
            text, _, byline = note[marker.end() :].partition(" / ")
            if main := bare(text.partition(" : ")[0]):
                named.append((person_named(byline.partition(" ; ")[0]) or sole_subject, Title(main)))
    return [(author, title) for author, title in named if author and title]
