class Conflict(Exception):
    """The change is well formed, but the project's present state does not allow it. The message is for the user."""


class StoreUnavailable(Conflict):
    """The file store failed. Nothing was saved, and trying again may work."""
