"""A project as the engine takes it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from methodologies.engine.dataset import Dataset, Setup
from methodologies.engine.rollups import Correction, Rollup, corrections_in, roll_up
from methodologies.engine.tables import Row, Table
from monitoring.selectors.records import Watermarks, log_months, log_rows, month_rows
from projects.models import Project
from projects.revisions.registers import registers_of


def setup_of(project: Project) -> Setup:
    return project.setup(period.span for period in project.periods.all())


@dataclass
class StoredLogs:
    """The engine's `LogStore` over the database. It reads every month afresh."""

    project: Project
    as_of: int | None = None

    def rows(self, table: Table) -> Iterator[Row]:
        return log_rows(self.project, table, self.as_of)

    def rollups(self, table: Table, corrections: Sequence[Correction] = ()) -> list[Rollup]:
        return [
            roll_up(table, month, rows, corrections_in(table, month, corrections))
            for month in log_months(self.project, table.name)
            if (rows := month_rows(self.project, table, month, self.as_of))
        ]


def stored_dataset(project: Project, as_of: Watermarks | None = None) -> Dataset:
    """What the project itself holds: no library factors and no settled slices."""
    records, entries = as_of or (None, None)
    return Dataset(setup_of(project), registers_of(project, entries), StoredLogs(project, records))
