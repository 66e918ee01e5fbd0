"""The lines of a plan, which travel with a project's dataset. `methodologies.planning` gives them their meaning."""

from dataclasses import dataclass

from methodologies.engine.tables import Row


@dataclass(frozen=True)
class PlanLine:
    """`row` has the columns of its log's `line_table`: each amount for a whole year, and a typical value of the rest.

    A line that happens `once` counts in full in `first_year`, however little of that year is credited.
    `samples` weighs a typical value against other lines of its kind.
    """

    table: str
    row: Row
    first_year: int | None = None
    last_year: int | None = None
    once: bool = False
    samples: int = 1

    def holds_in(self, year: int) -> bool:
        return year == self.first_year if self.once else (self.first_year or year) <= year <= (self.last_year or year)
