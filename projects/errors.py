class Conflict(Exception):  # noqa: N818
    """The change is well formed, but the project's present state does not allow it. The message is for the user."""
