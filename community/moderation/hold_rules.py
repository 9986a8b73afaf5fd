"""The rules that decide whether a text is published at once, or held for a librarian."""

import html
import re
import unicodedata

from community import visibility
from community.contributions.models import ContributionType, HoldReason
from community.models import Contribution, Policy, State, User
from community.moderation.models import PolicyMode
from search.language.words import words

# A web address, or a Markdown link to anything else than such an address or a path of this site.
_LINK = re.compile(r"https?:(?://)?(?:www\.)?|www\.|\]\(\s*<?(?!https?:|www\.|/\w)", re.IGNORECASE)
_MARKDOWN_MARKS = re.compile(r"[*_~`|\\]")


def has_listed_word(text: str, word_list: str) -> bool:
    """Return whether the text has a word or phrase of the list, which has one on each line.

    Whole words are matched, but a line that ends in * also matches longer words.
    """
    # Neither entities, invisible characters nor Markdown's marks may disguise a word.
    visible = "".join(char for char in html.unescape(text) if unicodedata.category(char) != "Cf")
    as_typed = " ".join(words(visible))
    as_rendered = " ".join(words(_MARKDOWN_MARKS.sub("", visible)))
    searched = f" {as_typed} | {as_rendered} "
    for line in word_list.splitlines():
        phrase = " ".join(words(line))
        word_end = "" if line.rstrip().endswith("*") else " "
        if phrase and f" {phrase}{word_end}" in searched:
            return True
    return False


def reason_to_hold(item: Contribution, author: User) -> str:
    """Return the HoldReason that applies to the item, or an empty string if it may be published."""
    if author.can_moderate or (item.sort == ContributionType.ARTICLE and not item.reason):
        return ""
    if item.reason:
        return HoldReason.AGAIN
    policy = Policy.current()
    if has_listed_word(item.screened_text, policy.words):
        return HoldReason.WORD
    if len(_LINK.findall(item.screened_text)) > policy.most_links:
        return HoldReason.LINKS
    if policy.mode == PolicyMode.ALL:
        return HoldReason.ALL
    if policy.mode == PolicyMode.NEWCOMERS:
        # A tag is too little to earn trust with.
        earlier = visibility.public(Contribution).filter(author=author).exclude(sort=ContributionType.TAGGING)
        if earlier[: policy.trusted_after].count() < policy.trusted_after:
            return HoldReason.NEWCOMER
    return ""


def screen(item: Contribution, author: User) -> None:
    """Move a new or edited contribution to the held or the published state, without saving it."""
    item.hold = reason_to_hold(item, author)
    item.swept_from = ""
    item.move_to(State.HELD if item.hold else State.PUBLISHED)
