class NotDone(Exception):
    """Nothing was changed. The message tells the librarian why."""

    def __init__(self, message: object, status: int = 409) -> None:
        super().__init__(str(message))
        self.status = status
