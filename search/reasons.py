"""The reason why a hit was found, as the page and the API give it."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph.access.localized import Ref
from graph.kinds import Kind
from search.passages import Passage


@dataclass(frozen=True)
class Reason:
    """Why a hit matched a search term.

    It has either a trail of linked things, perhaps with a broader thing whose name matched, or a passage of
    the hit's own text.
    """

    field: str
    label: str
    trail: tuple[Ref, ...] = ()
    broader: Ref | None = None
    passage: Passage | None = None
    language: str = ""

    @property
    def relation(self) -> StrOrPromise:
        """The words that join the end of the trail to the broader thing."""
        assert self.broader
        is_whole = self.broader.thing.kind in (Kind.PLACE, Kind.SERIES)
        return _("part of") if is_whole else _("a kind of")

    def __str__(self) -> str:
        if self.passage:
            return f"{self.label}: {''.join(self.passage)}"
        *through, last = (ref.name for ref in self.trail)
        text = f"{' '.join([self.label, *through])}: {last}"
        return f"{text}, {self.relation} {self.broader.name}" if self.broader else text
