"""A project folder: project.toml and one file for each table."""

import csv
import re
import tomllib
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from methodologies.catalogue import find_methodology
from methodologies.engine.columns import Column, Day, Flag, Moment, Number, Value
from methodologies.engine.dataset import Dataset, MemoryLogs, Period, Setup
from methodologies.engine.errors import InputError
from methodologies.engine.tables import Row, Table


def read_folder(path: Path | str) -> Dataset:
    data = tomllib.loads((Path(path) / "project.toml").read_text(encoding="utf-8"))
    methodology = find_methodology(data["methodology"], data["version"])
    periods = tuple(Period(each["start"], each["end"]) for each in data.get("periods", ()))
    sources = tuple(data["sources"]) if "sources" in data else None
    crediting = data["crediting_start"], data["crediting_years"]
    setup = Setup(data["name"], methodology, data["scale"], *crediting, periods, data.get("options", {}), sources)
    files = {table: Path(path) / f"{name}.csv" for name, table in methodology.tables.items()}
    rows = {table: _rows(table, file) for table, file in files.items() if file.exists()}
    if problems := [problem for table in rows for row in rows[table] for problem in table.problems(row)]:
        raise InputError(*problems)
    logs = MemoryLogs({table.name: rows[table] for table in rows if table.is_log})
    return Dataset(setup, {table.name: rows[table] for table in rows if not table.is_log}, logs)


def _rows(table: Table, file: Path) -> list[Row]:
    header, *lines = csv.reader(file.read_text(encoding="utf-8-sig").splitlines())
    parts = [re.split(r" \[|\]", text) for text in header]
    units = {part[0]: part[1] for part in parts if len(part) > 1}
    columns = [table.by_name[part[0]] for part in parts]
    return [
        Row({c.name: _value(c, text) for c, text in zip(columns, cells, strict=True) if text}, units, file.name, line)
        for line, cells in enumerate(lines, 2)
    ]


def _value(column: Column, text: str) -> Value:
    match column:
        case Number():
            return Decimal(text)
        case Day():
            return date.fromisoformat(text)
        case Moment():
            return datetime.fromisoformat(text)
        case Flag():
            return {"yes": True, "no": False}[text]
    return text
