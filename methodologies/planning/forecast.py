"""What a plan comes to, and what it still lacks."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from methodologies.engine.calculation import calculate
from methodologies.engine.checks import Check
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import Fix
from methodologies.engine.estimate import PLACES
from methodologies.engine.result import MISSING_VALUE, STOPPING_CODES, Result
from methodologies.engine.text import Message
from methodologies.planning.expansion import planned_dataset
from methodologies.planning.lines import is_planned, planned_tables

_NO_RECORDS = "source-without-records"
_MISSING = (*STOPPING_CODES, _NO_RECORDS, "records-not-counted")
# The other checks judge how records were kept, which says nothing about a plan.
_CAUTIONS = ("source-omitted", "scale-exceeded")
_OF_MONITORING = ("too-few-samples", "data-gap", "condition-unanswered")


@dataclass(frozen=True)
class Remark:
    """What is said of the first of `years`. It holds for the others too."""

    message: Message
    fix: Fix
    years: tuple[int, ...] = ()

    @property
    def is_run_of_years(self) -> bool:
        return len(self.years) > 1 and self.years[-1] - self.years[0] == len(self.years) - 1


@dataclass(frozen=True)
class Forecast:
    """`dataset` is the plan of `project` written out, and `result` its calculation."""

    project: Dataset
    dataset: Dataset
    result: Result

    @cached_property
    def missing(self) -> list[Remark]:
        return _remarks(self._reworded(check) for check in self.result.checks if check.code in _MISSING)

    def _reworded(self, check: Check) -> Check:
        """The checks ask for records, where a plan needs a line."""
        table = self.project.setup.methodology.tables.get(check.fix.table)
        years = [check.period.year] if check.period else []
        has_line = any(line.table == check.fix.table and all(map(line.holds_in, years)) for line in self.project.plan)
        if check.code == _NO_RECORDS:
            lacking = check.message.params["source"]
        elif check.code == MISSING_VALUE and table and is_planned(table) and not has_line:
            lacking = Message(table.label)
        else:
            return check
        cause = Message("{source}: the plan has no line for it. Add one, with 0 if none is expected.", source=lacking)
        return replace(check, message=cause)

    @cached_property
    def cautions(self) -> list[Remark]:
        uncredited = {each.period.start for each in self.result.slices if not each.applicable}
        checks = (
            check
            for check in self.result.checks
            if check.code in _CAUTIONS
            or (check.period in uncredited and check.level == "error" and check.code not in _MISSING + _OF_MONITORING)
        )
        known = {line.table for line in self.project.plan} | {each.fix.table for each in self.missing} | {"nil"}
        forgotten = [
            Remark(
                Message("{table}: the project has records, but the plan has no line.", table=Message(table.label)),
                Fix(table.name),
            )
            for table in planned_tables(self.project.setup)
            if table.name not in known and table.planned != "once" and self.project.logs.rollups(table)
        ]
        return [*_remarks(checks), *forgotten]

    @cached_property
    def yearly(self) -> dict[int, Decimal]:
        """The estimate to register, empty while anything is missing. A year that earns no credits estimates none."""
        found = {}
        for each in self.result.slices:
            if self.missing or (reductions := each.values["ER"]) is None:
                return {}
            credited = reductions if each.applicable else min(reductions, Decimal(0))
            found[each.span.start.year] = round(credited, PLACES)
        return found


def forecast(project: Dataset) -> Forecast:
    """Raises InputError only if the plan is too large."""
    dataset = planned_dataset(project)
    return Forecast(project, dataset, calculate(dataset))


def _remarks(checks: Iterable[Check]) -> list[Remark]:
    alike: dict[object, list[Check]] = defaultdict(list)
    for check in checks:
        alike[check.code, check.fix.table, check.fix.where, _gist(check.message)].append(check)
    return [
        Remark(first.message, first.fix, tuple(sorted({each.period.year for each in same if each.period})))
        for same in alike.values()
        for first in same[:1]
    ]


def _gist(message: Message) -> object:
    """A message without its dates and figures, which change from year to year."""
    worded = {name: value for name, value in message.params.items() if isinstance(value, (str, Message))}
    return message.text, tuple(_gist(each) if isinstance(each, Message) else each for each in worded.values())
