"""What a page says about how its query was read: what was cut or corrected, and what became a filter."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from search.answer import Answer
from search.language.query import MAX_WORDS
from search.understanding import Correction
from web.pagination import Link


@dataclass(frozen=True)
class Notices:
    """The lines and chips that search/_choices.html shows above the results."""

    cut: str
    corrections: tuple[Correction, ...]
    # The search without the corrections.
    as_typed_url: str
    # Each filter that was understood, with the address of the search without it.
    filters: list[Link]


def notices(answer: Answer) -> Notices:
    """Return what the reader should know about how the answer read the query."""
    selection, understanding = answer.selection, answer.understanding
    filters = understanding.filters if selection.finds_works else ()
    return Notices(
        cut=_cut_notice(answer),
        corrections=understanding.corrections,
        as_typed_url=replace(selection, as_typed=True).url if understanding.corrections else "",
        filters=[Link(each.label, replace(selection, text=each.text_without).url) for each in filters],
    )


def _cut_notice(answer: Answer) -> str:
    if answer.understanding.query.cut:
        return _("That was a long search, so only its first %(cut_at)s words were used.") % {
            "cut_at": MAX_WORDS
        }
    if answer.selection.is_cut:
        return _("The text was too long, so only its first 2,000 characters were used.")
    return ""
