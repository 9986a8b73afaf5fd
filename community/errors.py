"""The errors that actions raise. The message is shown to the user, and `status` is the HTTP status."""


class Refused(Exception):
    """An action was not done because of its input. This is also the base class of the other refusals."""

    status = 400


class Forbidden(Refused):
    """The user is not allowed to do the action."""

    status = 403


class Conflict(Refused):
    """Someone else changed the object after the user saw it."""

    status = 409


class RateLimited(Refused):
    """The user has reached a rate limit, and may try again in `retry_after` seconds."""

    status = 429

    def __init__(self, message: str, retry_after: int) -> None:
        super().__init__(message)
        self.retry_after = retry_after
