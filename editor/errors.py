"""The exception that the editor's actions raise."""

from django.utils.translation import gettext as _


class EditRefused(Exception):
    """A refusal that left the catalogue unchanged.

    The message tells the librarian why, and `status` is the HTTP status to answer with.
    """

    def __init__(self, message: object, status: int = 409) -> None:
        super().__init__(str(message))
        self.status = status


class LaterEdits(EditRefused):
    """A merge was not reverted, because the merged thing has been changed since. It can be confirmed."""

    def __init__(self, numbers: list[int]) -> None:
        super().__init__(_("This has been changed since the merge. Look at the later changes first."))
        self.numbers = numbers
