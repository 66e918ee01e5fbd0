"""Dated, sourced factors: the project's own first, then the library's."""

from __future__ import annotations

import csv
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from functools import cache
from pathlib import Path

from methodologies.engine.columns import Number
from methodologies.engine.errors import InputError
from methodologies.engine.numbers import plain
from methodologies.engine.tables import Row
from methodologies.engine.text import Json, _
from methodologies.engine.units import conversion

STATUSES = {
    "printed": _("As printed in the source"),
    "confirmed": _("Confirmed against the announcement"),
    "second_hand": _("Seen only second-hand"),
    "unconfirmed": _("Unconfirmed"),
    "example": _("Example value"),
    "own": _("The project's own value"),
}


@dataclass(frozen=True, eq=False)
class Factor(Number):
    """What a factor means; its values are data. `keys` maps the usual keys (fuels, waste types) to labels.

    A `yearly` factor is announced anew each year, so falling back on an earlier year's value is noted.
    A `namesake` has the name of another document's factor, which a value published under the name alone is for.
    """

    _: KW_ONLY
    keys: Mapping[str, str] = field(default_factory=dict)
    yearly: bool = False
    namesake: bool = False


@dataclass(frozen=True)
class FactorValue:
    """Holds from `year` (always, if None) until a later value, or through the year `until`.

    `methodology` limits a published value to one methodology, and `version` to one version of that. `belongs_to`
    is the `Document.series` of its factor, where the name alone would not say. `reference` is the library's id for it.
    """

    factor: str
    key: str
    year: int | None
    value: Decimal
    unit: str
    source: str
    status: str = "own"
    until: int | None = None
    methodology: str = ""
    reference: str = ""
    version: str = ""
    belongs_to: str = ""

    def holds_in(self, year: int) -> bool:
        return (self.year or year) <= year <= (self.until or year)

    def converts_to(self, declared: str) -> bool:
        try:
            conversion(self.unit, declared)
        except InputError:
            return False
        return True

    def in_unit(self, declared: str) -> Decimal:
        return conversion(self.unit, declared)(self.value)

    def to_json(self) -> Json:
        described = {**vars(self), "value": plain(self.value)}
        # Audit chains and checkpoints hold values that were written without these two, and are compared with this.
        for name in ("version", "belongs_to"):
            if not described[name]:
                del described[name]
        return described

    @classmethod
    def from_json(cls, data: Json) -> FactorValue:
        return cls(**{**data, "value": Decimal(data["value"])})

    def to_row(self) -> Row:
        """As a row of a project's `factors` table."""
        year = None if self.year is None else Decimal(self.year)
        cells = {"factor": self.factor, "key": self.key, "year": year, "value": self.value, "unit": self.unit}
        return Row({name: value for name, value in cells.items() if value not in (None, "")} | {"source": self.source})

    @classmethod
    def from_row(cls, row: Row) -> FactorValue:
        text = {name: str(value) for name, value in row.values.items()}
        year = int(Decimal(text["year"])) if "year" in text else None
        return cls(
            text["factor"], text.get("key", ""), year, Decimal(text["value"]), text.get("unit", ""), text["source"]
        )


@cache
def read_defaults(path: Path) -> tuple[FactorValue, ...]:
    """A data file of default factors, with the columns factor, key, year, value, unit, status and source."""
    with path.open(encoding="utf-8", newline="") as file:
        return tuple(
            FactorValue(
                row["factor"],
                row["key"],
                int(row["year"]) if row["year"] else None,
                Decimal(row["value"]),
                row["unit"],
                row["source"],
                row["status"],
            )
            for row in csv.DictReader(file)
        )


class FactorShelf:
    """Values in which the latest year that is not in the future wins, and of equals the one added last."""

    def __init__(self, values: Iterable[FactorValue]) -> None:
        self._values: dict[tuple[str, str], list[FactorValue]] = defaultdict(list)
        for value in values:
            self._values[value.factor, value.key].append(value)

    def find(self, name: str, key: str, year: int, units: tuple[str, ...]) -> FactorValue | None:
        fitting = [
            value
            for value in self._values.get((name, key), ())
            if value.holds_in(year) and any(map(value.converts_to, units))
        ]
        return max(reversed(fitting), key=lambda value: value.year or 0, default=None)
