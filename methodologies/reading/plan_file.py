"""plan.toml: the expected yearly quantities from which a project's estimate is calculated."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import tomli_w

from methodologies.engine.errors import InputError
from methodologies.engine.methodology import Methodology
from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.text import Json
from methodologies.planning.lines import check_length, check_line, find_planned, line_table
from methodologies.reading.cells import parse_flag, parse_row
from methodologies.reading.setup_file import Keys, as_list, as_section, as_text, as_whole_number, load_toml

PLAN_FILE = "plan.toml"

_KEYS = ("table", "first_year", "last_year", "once", "samples", "values", "units")


def write_plan(lines: Sequence[PlanLine]) -> bytes:
    def section(line: PlanLine) -> Json:
        # As text, so that every digit stays as it was entered.
        values = {name: _written(value) for name, value in sorted(line.row.values.items())}
        timing = {"first_year": line.first_year, "last_year": line.last_year, "once": line.once}
        given = timing | {"samples": line.samples > 1 and line.samples, "units": dict(sorted(line.row.units.items()))}
        return {"table": line.table, "values": values} | {key: value for key, value in given.items() if value}

    return tomli_w.dumps({"line": [section(line) for line in lines]}).encode()


def read_plan(data: bytes, methodology: Methodology) -> list[PlanLine]:
    """Raises InputError, naming the line and its key."""
    lines: list[PlanLine] = []
    place = ""
    try:
        keys = Keys(load_toml(data, PLAN_FILE), ("line",))
        sections = keys.take("line", as_list, needed=False) or []
        keys.check()
        check_length(len(sections))
        for section in sections:
            place = f"line[{len(lines) + 1}]."
            lines.append(_line(as_section(section), methodology))
    except InputError as error:
        placed = (replace(each, file=PLAN_FILE, column=(place + each.column).rstrip(".")) for each in error.problems)
        raise InputError(*placed) from None
    return lines


def _line(section: Json, methodology: Methodology) -> PlanLine:
    keys = Keys(section, _KEYS)
    table = keys.take("table", lambda name: find_planned(methodology, as_text(name)))
    values, units = keys.take("values", _texts), keys.take("units", _texts, needed=False)
    first, last, samples = (keys.take(key, as_whole_number, False) for key in ("first_year", "last_year", "samples"))
    once = keys.take("once", lambda value: parse_flag(as_text(value)), needed=False)
    keys.check()
    assert table is not None and values is not None
    row = parse_row(line_table(table), values, units)
    line = PlanLine(table.name, row, first, last, bool(once), 1 if samples is None else samples)
    check_line(methodology, line)
    return line


def _texts(value: Any) -> dict[str, str]:
    return {name: as_text(each) for name, each in as_section(value).items()}


def _written(value: object) -> str | bool:
    return value if isinstance(value, (str, bool)) else format(value, "f")
