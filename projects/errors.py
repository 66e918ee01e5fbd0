from methodologies.engine.errors import Problem


class Conflict(Exception):
    """The change is well formed, but the project's present state does not allow it. The message is for the user."""


class SeemsHeld(Conflict):
    """New rows that look like held ones. Each of the `problems` names a row. Confirmed, they can be added."""

    def __init__(self, message: str, *problems: Problem) -> None:
        super().__init__(message)
        self.problems = problems


class StoreUnavailable(Conflict):
    """The file store failed. Nothing was saved, and trying again may work."""
