"""Late calibrations: the days that they leave uncovered, and the correction of the readings of those days."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from methodologies.engine.inputs import Inputs
from methodologies.engine.logs import Log
from methodologies.engine.periods import ONE_DAY, Period, months_after
from methodologies.engine.registers import Entry
from methodologies.engine.rollups import Correction
from methodologies.engine.slices import calculate_slices
from methodologies.engine.text import Message


@dataclass(frozen=True)
class Lapse:
    """Days on which an instrument gave readings without a valid calibration. `error` is in per cent.

    `closed_on` is the day of the late calibration, or None if there has been none yet.
    """

    instrument: Entry
    column: str
    readings: Log
    error: Decimal
    closed_on: date | None


def calibrations_of(inputs: Inputs, instrument: Entry) -> list[Entry]:
    own = (entry for entry in inputs.entries("calibrations") if entry.key == instrument.key)
    return sorted(own, key=_calibrated_on)


def next_due(instrument: Entry, calibration: Entry) -> date:
    """The first day that a calibration no longer covers."""
    return months_after(_calibrated_on(calibration), int(instrument.quantity("interval").value))


def _calibrated_on(calibration: Entry) -> date:
    return calibration.day("date") or date.min


def lapses(inputs: Inputs, span: Period) -> Iterator[Lapse]:
    if "instruments" not in inputs.dataset.setup.methodology.tables:
        return
    for instrument in inputs.entries("instruments"):
        table, column = instrument["measures"].split(".")
        # A record has room for one name. One that names the meter of another column still leaves this one open.
        beside = [each.key for each in inputs.entries("instruments") if _measures_another_column(each, table, column)]
        readings = inputs.log(table, span, span).where(instrument=(instrument.key, None, *beside))
        permitted = instrument.quantity("permitted_error").value
        due = date.min
        for calibration in (*calibrations_of(inputs, instrument), None):
            closed_on = _calibrated_on(calibration) if calibration else None
            gap = Period(due, closed_on - ONE_DAY if closed_on else date.max).overlap(span)
            if gap.days and (uncovered := _readings_of(gap, readings)).filled(column):
                found = abs(calibration.quantity("error_found").value) if calibration else 0
                yield Lapse(instrument, column, uncovered, max(permitted, Decimal(found)), closed_on)
            if calibration:
                due = next_due(instrument, calibration)


def _measures_another_column(instrument: Entry, table: str, column: str) -> bool:
    return instrument["measures"].startswith(f"{table}.") and instrument["measures"] != f"{table}.{column}"


def _readings_of(gap: Period, readings: Log) -> Log:
    """A monthly total is dated at the month's end, so it belongs to a gap that closed earlier in that month."""
    last_part = list(gap.months())[-1]
    if readings.table.identity or readings.within(Period(gap.end, gap.end)):
        return readings.within(gap)
    month = Period(last_part.start.replace(day=1), months_after(last_part.start.replace(day=1), 1) - ONE_DAY)
    days = readings.within(month).days()
    return readings.within(Period(gap.start, max(gap.end, *days)) if len(days) == 1 else gap)


def corrected_for_calibration(inputs: Inputs) -> Inputs:
    """A reading can raise credits or lower them, or do both at once, so each direction is calculated."""
    settled = {each.span for each in inputs.dataset.settled}
    chosen: list[Correction] = []
    for period in sorted(inputs.dataset.setup.periods):
        for span in (each for each in period.slices() if each not in settled):
            for lapse in lapses(inputs, span):
                trials = [[*chosen, _correction(lapse, sign)] for sign in (1, -1)]
                chosen = min(trials, key=lambda trial: _reductions(inputs, trial, period))
    return inputs.corrected(chosen) if chosen else inputs


def _correction(lapse: Lapse, sign: int) -> Correction:
    readings = lapse.readings
    reason = Message(
        "Readings of {instrument} from {start} to {end} are changed by {change}%, as its calibration was overdue.",
        instrument=lapse.instrument.key,
        start=readings.span.start,
        end=readings.span.end,
        change=sign * lapse.error,
    )
    multiplier = 1 + sign * lapse.error / 100
    return Correction(
        readings.table.name, lapse.column, *readings.span, multiplier, reason, tuple(readings.filters.items())
    )


def _reductions(inputs: Inputs, corrections: Sequence[Correction], period: Period) -> Decimal:
    found = Decimal(0)
    for each in calculate_slices(inputs.corrected(corrections)):
        if each.scope.period == period:
            reductions = each.scope.terms["ER"].number or Decimal(0)
            found += reductions if each.scope.applicable else min(reductions, Decimal(0))
        if each.scope.span.end == period.end:
            break
    return found
