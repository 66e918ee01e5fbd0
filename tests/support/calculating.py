"""Small projects written in a test, and ways to read their results."""

import json
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from methodologies.engine.calculation import calculate
from methodologies.engine.columns import Day, Flag, Moment, Number
from methodologies.engine.dataset import Dataset, MemoryLogs, Setup
from methodologies.engine.periods import Period
from methodologies.engine.quantity import constant
from methodologies.engine.tables import Row

CASES = Path(__file__).parents[1] / "cases"
YEAR_2023 = ("2023-01-01", "2023-12-31")


def q(text):
    """A quantity from "12.5 t/ha"."""
    return constant(*text.split())


def row(table, cells):
    """A valid row from {"date": "2023-03-01", "mass": "20 t", "fire": True}. A bare number is in the declared unit."""
    values, units = {}, {}
    for name, cell in cells.items():
        column = table.by_name[name]
        if cell is None:
            continue
        if isinstance(column, Number):
            number, _space, unit = str(cell).partition(" ")
            values[name] = Decimal(number)
            if not column.unit_column:
                units[name] = unit or column.unit
        elif isinstance(column, (Day, Moment)):
            values[name] = (date if isinstance(column, Day) else datetime).fromisoformat(str(cell))
        else:
            values[name] = bool(cell) if isinstance(column, Flag) else cell
    made = Row(values, units)
    assert not table.problems(made), [str(problem) for problem in table.problems(made)]
    return made


def factor(name, value, key=None, year=None):
    """A row of the `factors` table from ("grid_ef", "0.5 tCO2/MWh")."""
    number, _space, unit = str(value).partition(" ")
    return {"factor": name, "key": key, "year": year, "value": number, "unit": unit or None, "source": "example value"}


def dataset(methodology, *, periods=(YEAR_2023,), scale="small", years=7, options=None, sources=None, **tables):
    """A project whose crediting starts with its first period. Each further keyword is a table's list of rows."""
    spans = tuple(Period(*map(date.fromisoformat, period)) for period in periods)
    setup = Setup("Test", methodology, scale, spans[0].start, years, spans, options or {}, sources)
    rows = {name: [row(methodology.table(name), cells) for cells in listed] for name, listed in tables.items()}
    registers = {name: each for name, each in rows.items() if not methodology.table(name).is_log}
    return Dataset(setup, registers, MemoryLogs({name: each for name, each in rows.items() if name not in registers}))


def run(methodology, **project):
    """Calculate a project that must lack nothing."""
    result = calculate(dataset(methodology, **project))
    assert not result.problems, [str(problem) for problem in result.problems]
    return result


def problems(methodology, **project):
    """What stops a project's calculation, as one text."""
    return "\n".join(str(problem) for problem in calculate(dataset(methodology, **project)).problems)


def with_rows(data, **tables):
    """A dataset with some tables' Rows replaced."""
    rows = {name: tables.get(name, list(data.rows(table))) for name, table in data.setup.methodology.tables.items()}
    logs = {name: each for name, each in rows.items() if data.setup.methodology.table(name).is_log}
    return replace(
        data, registers={name: each for name, each in rows.items() if name not in logs}, logs=MemoryLogs(logs)
    )


def codes(result, level=None):
    return {check.code for check in result.checks if level in (None, check.level)}


def rulings(result):
    """The codes of the rulings that shaped a result."""
    roots = [node for each in result.slices for node in each.nodes.values()]
    return {code for node in result.trace.under(roots) for code in node.rulings}


def near(value, expected, tolerance="1e-6"):
    """Whether a Decimal or a quantity is within an absolute tolerance of a figure written as text."""
    return abs(getattr(value, "value", value) - Decimal(expected)) <= Decimal(tolerance)


def expected_of(case):
    return json.loads((CASES / case / "expected.json").read_text())["results"]


def assert_matches_case(summary, case):
    """Compare `Result.summary()` with a case's expected.json."""
    expected = expected_of(case)
    heads = [
        [(each["start"], each["end"], each["credits"]) for each in side] for side in (summary["results"], expected)
    ]
    for got, wanted in zip(summary["results"], expected, strict=True):
        wrong = {
            name: (got["values"][name], value)
            for name, value in wanted["values"].items()
            if got["values"][name] is None or not near(Decimal(got["values"][name]), value)
        }
        assert not wrong, (wanted["start"], wrong)
    assert heads[0] == heads[1]
