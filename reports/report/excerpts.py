from collections.abc import Sequence
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Excerpt(Generic[Item]):
    """The start of a list that could grow with the records. The report says how many `more` the pack holds.

    A list of over `most` is cut to that many, or to `kept`: where it cannot be whole, a few serve as well as many.
    """

    def __init__(self, items: Sequence[Item], most: int, kept: int | None = None) -> None:
        self.shown = items[: most if kept is None or len(items) <= most else kept]
        self.more = len(items) - len(self.shown)
