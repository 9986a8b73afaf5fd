"""Whether a text is published at once, or held for a librarian."""

import html
import re
import unicodedata

from community import visibility
from community.contributions.models import Hold, Sort
from community.models import Contribution, Policy, State, User
from community.moderation.models import Mode
from search.language.words import words

_LINK = re.compile(r"https?:(?://)?(?:www\.)?|www\.|\]\(\s*<?(?!https?:|www\.|/\w)", re.IGNORECASE)
_UNSEEN = re.compile(r"[*_~`|\\]")


def has_listed_word(text: str, listed: str) -> bool:
    """Whole words and phrases. A line that ends in * also matches longer words."""
    shown = "".join(c for c in html.unescape(text) if unicodedata.category(c) != "Cf")
    # Also as it reads once Markdown's marks are gone.
    said = f" {' '.join(words(shown))} | {' '.join(words(_UNSEEN.sub('', shown)))} "
    return any(
        f" {' '.join(words(line))}{'' if line.rstrip().endswith('*') else ' '}" in said
        for line in listed.splitlines()
        if words(line)
    )


def reason_to_hold(item: Contribution, author: User) -> str:
    if author.can_moderate or (item.sort == Sort.ARTICLE and not item.reason):
        return ""
    if item.reason:
        return Hold.AGAIN
    policy = Policy.current()
    if has_listed_word(item.screened_text, policy.words):
        return Hold.WORD
    if len(_LINK.findall(item.screened_text)) > policy.most_links:
        return Hold.LINKS
    if policy.mode == Mode.ALL:
        return Hold.ALL
    if policy.mode == Mode.NEWCOMERS:
        # A tag is too little to earn trust with.
        earlier = visibility.public(Contribution).filter(author=author).exclude(sort=Sort.TAGGING)
        if earlier[: policy.trusted_after].count() < policy.trusted_after:
            return Hold.NEWCOMER
    return ""


def screen(item: Contribution, author: User) -> None:
    item.hold = reason_to_hold(item, author)
    item.swept_from = ""
    item.move_to(State.HELD if item.hold else State.PUBLISHED)
