"""The exception that the editor's actions raise."""


class EditRefused(Exception):
    """A refusal that left the catalogue unchanged.

    The message tells the librarian why, and `status` is the HTTP status to answer with.
    """

    def __init__(self, message: object, status: int = 409) -> None:
        super().__init__(str(message))
        self.status = status
