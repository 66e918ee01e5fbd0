"""What the reader knows of the project: its years, which settle short dates, and the keys of its registers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from methodologies.engine.dataset import Setup
from methodologies.engine.registers import keys_of
from methodologies.engine.tables import Row
from methodologies.engine.validation import FIRST_YEAR, LAST_YEAR
from methodologies.reading.questions import Clue

# Calibrations and surveys can be older than the project.
_MARGIN_YEARS = 5


@dataclass(frozen=True)
class Context:
    """References to a register that is not in `keys` are taken as they are written.

    `tables` are the project's, so that a sheet named for one is not taken for another. `decimal_marks` are
    those seen in the other files of a folder, by the files' delimiter. `coined` are the names for which the project
    has factors of its own: these are never read as another name.
    """

    years: range = range(FIRST_YEAR, LAST_YEAR)
    keys: Mapping[str, Collection[str]] = field(default_factory=dict)
    tables: Collection[str] = ()
    decimal_marks: Mapping[str, Collection[Clue]] = field(default_factory=dict)
    coined: Collection[str] = ()

    @classmethod
    def of(cls, setup: Setup, registers: Mapping[str, Iterable[Row]]) -> Context:
        start = setup.crediting_start.year
        years = [start, start + setup.crediting_years, *(day.year for period in setup.periods for day in period)]
        keys = {
            name: sorted(keys_of(table, registers))
            for name, table in setup.methodology.tables.items()
            if not table.is_log
        }
        coined = {str(row.values["key"]) for row in registers.get("factors", ()) if "key" in row.values}
        span = range(min(years) - _MARGIN_YEARS, max(years) + _MARGIN_YEARS + 1)
        return cls(span, keys, tuple(setup.methodology.tables), coined=coined)


NO_CONTEXT = Context()
