"""Why an action was not done. The message is for the person who tried."""


class Refused(Exception):
    status = 400


class Forbidden(Refused):
    status = 403


class Conflict(Refused):
    status = 409


class TooFast(Refused):
    status = 429

    def __init__(self, message: str, wait: int) -> None:
        super().__init__(message)
        self.wait = wait
