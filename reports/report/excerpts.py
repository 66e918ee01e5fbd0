from collections.abc import Sequence
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Excerpt(Generic[Item]):
    """The start of a list that could grow with the records. The report says how many `more` the pack holds."""

    def __init__(self, items: Sequence[Item], most: int) -> None:
        self.shown = items[:most]
        self.more = len(items) - len(self.shown)
