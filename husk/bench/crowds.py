"""Projects with a great many routes, strata, meters or periods, each made from a plain one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import cycle

from methodologies.engine.columns import Value
from methodologies.engine.dataset import Dataset, MemoryLogs
from methodologies.engine.periods import ONE_DAY, Period, months_after
from methodologies.engine.tables import Row

_LAND_LOGS = ("fertiliser", "amendments", "clearance")
_METERED = ("generation", "electricity")
_CALIBRATED_EVERY_MONTHS, _INTERVAL_MONTHS = 6, 4


def within(dataset: Dataset, periods: Sequence[Period]) -> Dataset:
    """The project with these periods, and only their records."""
    first, last = periods[0].start, periods[-1].end
    logs = {name: [row for row in rows if first <= row.day <= last] for name, rows in _logs(dataset).items()}
    return with_tables(replace(dataset, setup=replace(dataset.setup, periods=tuple(periods), estimate={})), logs)


def with_routes(plain: Dataset, count: int) -> Dataset:
    """Each route is split into several. Deliveries are repeated until every route has one in each period."""
    hauled = [row for row in _logs(plain)["deliveries"] if "route" in row.values]
    originals = {row.values["route"]: row for row in plain.registers["routes"]}
    used = sorted({str(row.values["route"]) for row in hauled})
    routes, deliveries = [], [row for row in _logs(plain)["deliveries"] if "route" not in row.values]
    for position, route in enumerate(used):
        names = [f"{route}-{number}" for number in range(position, count, len(used))]
        distance = Decimal(str(originals[route].values["return_distance"]))
        routes += [
            _with(originals[route], route=name, return_distance=distance + number % 50)
            for number, name in enumerate(names)
        ]
        for start, end in plain.setup.periods:
            loads = [row for row in hauled if row.values["route"] == route and start <= row.day <= end]
            for number, load, name in zip(range(max(len(loads), len(names))), cycle(loads), cycle(names)):
                deliveries.append(_with(load, route=name, ticket=f"{load.values['ticket']}-{number}"))
    return with_tables(plain, {"deliveries": deliveries}, routes=[*originals.values(), *routes])


def with_strata(plain: Dataset, count: int) -> Dataset:
    """Copies of the strata, each with one record a period in each log of the land that its original has any in."""
    strata, logs = list(plain.registers["strata"]), {name: list(_logs(plain)[name]) for name in _LAND_LOGS}
    copied = {name: _first_of_each_stratum(rows, plain.setup.periods) for name, rows in logs.items()}
    for number, original in zip(range(len(strata), count), cycle(plain.registers["strata"])):
        key = original.values["stratum"]
        strata.append(_with(original, stratum=f"{key}-{number}"))
        for name, rows in copied.items():
            logs[name] += [_with(row, stratum=f"{key}-{number}") for row in rows if row.values["stratum"] == key]
    return with_tables(plain, logs, strata=strata)


def with_late_meters(plain: Dataset, count: int) -> Dataset:
    """Meters that share the generation and the consumption. Each is overdue for two months of every six."""
    first, last = plain.setup.periods[0].start, plain.setup.periods[-1].end
    calibrations: list[Row] = []
    instruments, logs = [], {}
    for position, table in enumerate(_METERED):
        names = [f"M-{number}" for number in range(position, count, len(_METERED))]
        readings = _logs(plain)[table]
        kinds = sorted({str(row.values.get("activity")) for row in readings})
        logs[table] = [
            _with(row, instrument=name, energy=round(Decimal(str(row.values["energy"])) / len(names), 3))
            for name, kind in zip(names, cycle(kinds))
            for row in readings
            if str(row.values.get("activity")) == kind
        ]
        for number, name in enumerate(names):
            limits = {"permitted_error": Decimal("0.5"), "interval": Decimal(_INTERVAL_MONTHS)}
            described: dict[str, Value] = {"instrument": name, "measures": f"{table}.energy", **limits}
            instruments.append(Row(described, {"permitted_error": "%", "interval": "month"}))
            calibrations += _calibrations(name, Period(first - timedelta(days=1 + number % 90), last))
    return with_tables(plain, logs, instruments=instruments, calibrations=calibrations)


def with_monthly_periods(plain: Dataset, count: int) -> Dataset:
    """A waste plant that reports every month, with monthly decay. Its first year's records recur every year."""
    first = plain.setup.periods[0].start
    periods = [Period(months_after(first, month), months_after(first, month + 1) - ONE_DAY) for month in range(count)]
    year = Period(first, months_after(first, 12) - ONE_DAY)
    logs = {name: [row for row in rows if row.day <= year.end] for name, rows in _logs(plain).items()}
    for name, rows in logs.items():
        if name in ("composition", "fossil_fractions", "oxygen", "ash", "wastewater"):
            # These are sampled a few times a year, and every period needs a sample.
            sampled = [row for row in rows if row.day == rows[0].day]
            logs[name] = [_with(row, date=period.end) for period in periods for row in sampled]
        else:
            logs[name] = [
                _with(row, date=_years_on(row.day, years)) for years in range(count // 12 + 1) for row in rows
            ]
    recurring = with_tables(plain.with_option("decay_step", "monthly"), logs, instruments=[], calibrations=[])
    return within(recurring, periods)


def _calibrations(instrument: str, span: Period) -> Iterable[Row]:
    day, number = span.start, 0
    while day <= months_after(span.end, _CALIBRATED_EVERY_MONTHS):
        found: dict[str, Value] = {
            "error_found": Decimal(number % 9) / 10,
            "certificate": f"EXAMPLE-{instrument}-{number}",
        }
        yield Row({"instrument": instrument, "date": day, **found}, {"error_found": "%"})
        day, number = months_after(day, _CALIBRATED_EVERY_MONTHS), number + 1


def _first_of_each_stratum(rows: Sequence[Row], periods: Sequence[Period]) -> list[Row]:
    firsts: dict[tuple[object, Period], Row] = {}
    for period in periods:
        for row in rows:
            if period.start <= row.day <= period.end:
                firsts.setdefault((row.values["stratum"], period), row)
    return list(firsts.values())


def _years_on(day: date, years: int) -> date:
    return day.replace(year=day.year + years, day=min(day.day, 28) if day.month == 2 else day.day)


def _with(row: Row, **values: str | Decimal | date) -> Row:
    return Row({**row.values, **values}, row.units)


def _logs(dataset: Dataset) -> dict[str, list[Row]]:
    tables = dataset.setup.methodology.tables
    return {name: list(dataset.rows(table)) for name, table in tables.items() if table.is_log}


def with_tables(dataset: Dataset, logs: Mapping[str, list[Row]], **registers: list[Row]) -> Dataset:
    """The project with the rows of these logs and registers in place of its own."""
    return Dataset(dataset.setup, {**dataset.registers, **registers}, MemoryLogs({**_logs(dataset), **logs}))
