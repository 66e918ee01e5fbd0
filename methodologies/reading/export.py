"""Writing a project as a folder that reads back without loss. The same project always gives the same bytes."""

import codecs
import csv
import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from methodologies.engine.columns import Number, Value
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import InputError
from methodologies.engine.factors import FactorValue
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Json
from methodologies.engine.validation import SETUP_FILE
from methodologies.reading.body import sounds_like_total
from methodologies.reading.column_readers import ESCAPED_STARTS
from methodologies.reading.plan_file import PLAN_FILE, write_plan
from methodologies.reading.setup_file import write_setup
from methodologies.reading.submitted import SUBMITTED_FILE, write_submitted

_LONGEST_HEADER = 4_000
# Optional columns that every release has written, empty or not.
_ALWAYS_WRITTEN = ("instrument", "ticket")


def folder_files(dataset: Dataset, library: Iterable[FactorValue] = ()) -> dict[str, bytes]:
    """By file name. `library` values are added to factors.csv, so that the folder calculates by itself."""
    files: dict[str, bytes] = {}
    reading: Json = {}
    for name, table in dataset.setup.methodology.tables.items():
        writer = _TableWriter(table, _factor_rows(dataset, library) if name == "factors" else dataset.rows(table))
        if writer.lines:
            files[f"{name}.csv"] = writer.contents()
        if any(map(sounds_like_total, writer.texts)):
            reading.setdefault(name, {})["total_rows"] = "keep"
        if any(unit.startswith("mg") and "/" not in unit for unit in writer.units):
            reading.setdefault(name, {})["mg"] = "milligram"
    if dataset.settled:
        files[SUBMITTED_FILE] = write_submitted(dataset.settled)
    if dataset.plan:
        files[PLAN_FILE] = write_plan(dataset.plan)
    return {SETUP_FILE: write_setup(dataset.setup, reading), **files}


def write_folder(dataset: Dataset, path: Path | str, library: Iterable[FactorValue] = ()) -> None:
    """Raises FileExistsError unless the folder is new or empty: an old table's file would join the project."""
    folder = Path(path)
    folder.mkdir(parents=True, exist_ok=True)
    if any(folder.iterdir()):
        raise FileExistsError(f"{folder} is not empty")
    for name, data in folder_files(dataset, library).items():
        (folder / name).write_bytes(data)


def zip_folder(dataset: Dataset, library: Iterable[FactorValue] = ()) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in folder_files(dataset, library).items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def table_csv(table: Table, rows: Iterable[Row]) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs. A number entered in several units has a column for each."""
    return _TableWriter(table, rows).contents()


def is_exported(data: bytes, table: Table) -> bool:
    """Whether a file begins as `table_csv` writes it, now or in a release in which the table had fewer columns."""
    header, found, _rest = data[:_LONGEST_HEADER].partition(b"\r\n")
    names = [text.partition(" [")[0] for text in header.decode("utf-8-sig", "replace").split(",")]
    in_order = [name for name in table.by_name if name in names]
    lasting = {column.name for column in table.columns if column.required} | (table.by_name.keys() & _ALWAYS_WRITTEN)
    is_own = in_order == list(dict.fromkeys(names)) and lasting <= set(names)
    return bool(found) and header.startswith(codecs.BOM_UTF8) and is_own


def header_of(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def _factor_rows(dataset: Dataset, library: Iterable[FactorValue]) -> Iterator[Row]:
    declared = {factor.name: factor for factor in dataset.setup.methodology.factors}

    def identity(value: FactorValue) -> tuple[object, ...]:
        unit = value.unit
        with suppress(KeyError, InputError):
            unit = declared[value.factor].declared_unit(unit)
        return value.factor, value.key, value.year, unit

    own = dataset.registers.get("factors", ())
    taken = {identity(FactorValue.from_row(row)) for row in own}
    yield from own
    yield from (value.to_row() for key, value in {identity(each): each for each in library}.items() if key not in taken)


class _TableWriter:
    """Keeps only each row's finished line. A further unit adds a column at the right, and earlier lines are padded."""

    def __init__(self, table: Table, rows: Iterable[Row]) -> None:
        self.table = table
        self.lines: list[tuple[str, int]] = []
        self.texts: set[str] = set()
        self._numbers = {column.name for column in table.numbers if not column.unit_column}
        self._positions = {column.name: index for index, column in enumerate(table.columns)}
        self._units: dict[str, dict[str, int]] = {name: {} for name in self._numbers}
        self._width = len(table.columns)
        self._csv = csv.writer(self)
        for row in rows:
            self._add(row)

    @property
    def units(self) -> set[str]:
        """Those in the headers, and every text, as a table may have a column of units."""
        return self.texts.union(*self._units.values())

    def write(self, line: str) -> None:
        self.lines.append((line.removesuffix("\r\n"), self._width))

    def _add(self, row: Row) -> None:
        cells = [""] * self._width
        for name, value in row.values.items():
            position = self._positions[name]
            if name in self._numbers:
                units, unit = self._units[name], row.units.get(name, "")
                if unit not in units and units:
                    units[unit], self._width = self._width, self._width + 1
                    cells.append("")
                position = units.setdefault(unit, position)
            cells[position] = self._text(value)
        self._csv.writerow(cells)

    def _text(self, value: Value) -> str:
        if isinstance(value, str):
            if not value[-1:].isdigit() or not value.isalnum() or not value.isascii():
                self.texts.add(value)
            return f"'{value}" if value.startswith(ESCAPED_STARTS) else value
        if isinstance(value, Decimal):
            return format(value, "f")
        if isinstance(value, bool):
            return "yes" if value else "no"
        return value.isoformat(" ") if isinstance(value, datetime) else value.isoformat()

    def contents(self) -> bytes:
        headers = {
            index: header_of(column.name, column.unit if isinstance(column, Number) and not column.unit_column else "")
            for index, column in enumerate(self.table.columns)
        }
        headers |= {
            index: header_of(name, unit) for name, units in self._units.items() for unit, index in units.items()
        }
        lines: Sequence[str] = [line + "," * (self._width - width) for line, width in self.lines]
        return "\r\n".join([",".join(headers[index] for index in range(self._width)), *lines, ""]).encode("utf-8-sig")
