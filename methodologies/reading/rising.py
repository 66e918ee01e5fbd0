"""Amounts that only ever rise, as the readings of a meter's register do."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise, repeat
from operator import itemgetter
from typing import Any

from methodologies.engine.meters.columns import TARIFF
from methodologies.engine.tables import Table
from methodologies.engine.text import Message
from methodologies.reading.batches import Batch
from methodologies.reading.mapping import FileMapping
from methodologies.reading.questions import Question, column_key

# Six amounts in no particular order rise all the way once in 720 times.
_FEWEST_RISES = 5
# A register that is set back each year, or rolls over, falls once in a long while, and then by more than half.
_STEPS_TO_A_FALL = 8
_STEPS_TO_A_SLIP = 20
_MOST_METERS = 8
_FEWEST_IN_A_RUNNING_TOTAL = 4
_ROWS_TO_JUDGE = 20_000


class RisingAmounts:
    def __init__(self, table: Table, mapping: FileMapping) -> None:
        self._table, self._rows = table, 0
        unanswered = table.identity not in mapping.columns and "rising_values" not in mapping.answers
        headers = {name: mapping.columns.get(name, name) for name in table.reading_of if unanswered}
        self._headers = {name: header for name, header in headers.items() if column_key(header) not in mapping.answers}
        self._series: dict[tuple[Any, ...], list[tuple[Any, Decimal]]] = defaultdict(list)
        self._files: dict[str, str] = {}

    def look_at(self, batch: Batch) -> None:
        if self._rows >= _ROWS_TO_JUDGE:
            return
        self._rows += len(batch)
        columns: dict[str, Sequence[Any]] = dict(batch.columns)
        for name in self._headers.keys() & columns.keys():
            self._files.setdefault(name, batch.file)
            kinds = [columns[each] for each in (*self._table.grouping, TARIFF.name) if each in columns]
            series = zip(repeat(name), repeat(batch.units.get(name), len(batch)), *kinds)
            times = (time or "" for time in columns.get("time") or repeat(""))
            readings = columns.get(self._table.reading_of[name]) or repeat(None)
            for key, day, time, value, reading in zip(
                series, columns["date"], times, columns[name], readings, strict=False
            ):
                if value is not None and reading is None:
                    self._series[key].append(((day, time), value))

    def questions(self) -> Iterator[Question]:
        for name, header in self._headers.items():
            own = (points for key, points in self._series.items() if key[0] == name and not _is_yearly(points))
            runs = (run for points in own for run in _interleaved(points))
            if values := next((run for run in runs if _only_rises(run) or _adds_up_from_nothing(run)), None):
                message = Message(
                    "The values under '{header}' keep rising, from {first} to {last}. Are they a meter's readings?",
                    header=header,
                    first=values[0],
                    last=max(values),
                )
                choices = {
                    "readings": Message("Yes: each amount is what the register has gained since the reading before"),
                    "amounts": Message("No, each is the amount of its own day or month"),
                }
                yield Question(column_key(header), message, choices, self._files[name], column=header)


def _is_yearly(points: list[tuple[Any, Decimal]]) -> bool:
    """A town's waste does grow year after year."""
    return len({day.year for (day, _time), _value in points}) == len({when for when, _value in points}) > 1


def _in_order(points: list[tuple[Any, Decimal]]) -> list[Decimal]:
    """The rows of one day keep their order, or its reverse in a file that has the newest first."""
    newest_first = points[0][0] > points[-1][0]
    return [value for _when, value in sorted(points[::-1] if newest_first else points, key=itemgetter(0))]


def _interleaved(points: list[tuple[Any, Decimal]]) -> list[list[Decimal]]:
    """As one series; and as several, if each date has a row for each of a few meters."""
    values, rows_a_day = _in_order(points), set(Counter(when for when, _value in points).values())
    meters = rows_a_day.pop() if len(rows_a_day) == 1 else 1
    return [values, *(values[first::meters] for first in range(meters) if 1 < meters <= _MOST_METERS)]


def _adds_up_from_nothing(values: Sequence[Decimal]) -> bool:
    """A running total shows in four values: each gain is about the first. No meter gains exactly the same each time."""
    gains = [after - before for before, after in pairwise([Decimal(0), *values])]
    return len(gains) >= _FEWEST_IN_A_RUNNING_TOTAL and 0 < min(gains) < max(gains) < min(gains) * Decimal("1.5")


def _only_rises(values: Sequence[Decimal]) -> bool:
    """A register stands still while the plant does. In a long run, a slip of the pen may make it fall a little."""
    steps = list(pairwise(values))
    rises = sum(after > before for before, after in steps)
    falls = [(before, after) for before, after in steps if after < before]
    slips = sum(2 * after >= before for before, after in falls)
    are_rare = len(falls) <= len(steps) // _STEPS_TO_A_FALL and slips <= len(steps) // _STEPS_TO_A_SLIP
    return rises >= _FEWEST_RISES + 2 * len(falls) and 3 * rises >= len(steps) and are_rare
