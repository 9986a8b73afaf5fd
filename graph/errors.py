"""Errors whose message is meant for the person at the keyboard."""


class TarinastoError(Exception):
    """The base of the errors that a command reports in one line, without a traceback."""


class BadInput(TarinastoError):
    """A file or a value cannot be used."""


class DataFolderError(TarinastoError):
    """The data folder cannot be used by this release."""


class Busy(TarinastoError):
    """Another writer holds a lock, and the time to wait for it has run out."""


class StoreError(TarinastoError):
    """The triple store refused what it was asked."""


class StoreUnavailable(StoreError):
    """The triple store is down, slow, or not indexed yet. Trying again later may work."""


class Damaged(StoreUnavailable):
    """A file of the current snapshot cannot be read."""


class Lost(DataFolderError):
    """Something that cannot be rebuilt is missing or damaged."""

    def __str__(self) -> str:
        return (
            f"{self.args[0]} It cannot be rebuilt, and nothing was changed. "
            "Bring back a backup with: tarinasto restore --replace FILE"
        )
