"""Project folders to measure: the first year of an example, with one log made up at any size, the same every time."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

from husk.bench.crowds import with_tables, within
from husk.paths import ASSETS
from methodologies.engine.dataset import Dataset
from methodologies.reading.export import write_folder
from methodologies.reading.folder import read_folder

_FIRST_MOMENT = datetime(2024, 1, 1)
_DAYS = 366
# Category, route, and the lightest and heaviest load in kilograms.
_LOADS = (
    ("husk-mills", "mills", 15_000, 28_000),
    ("husk-own", "", 12_000, 22_000),
    ("straw", "farms", 2_000, 7_000),
    ("chips", "retailer", 14_000, 26_000),
    ("napier", "fields", 3_000, 9_000),
)


class Plant(NamedTuple):
    """`without_log` is all that the folder holds but the made-up `log`, which has so many `rows`."""

    folder: Path
    without_log: Dataset
    log: Path
    rows: int


def power_plant(folder: Path, deliveries: int) -> Plant:
    return _write(folder, "tver-02-02", "deliveries", _deliveries(deliveries), deliveries)


def flare_plant(folder: Path, minutes: int) -> Plant:
    minutes = min(minutes, _DAYS * 1440)
    return _write(folder, "cdm-am0025", "flare_minutes", _flare_readings(minutes), minutes)


def _write(folder: Path, example: str, table: str, lines: Iterable[Sequence[object]], rows: int) -> Plant:
    dataset = _first_year(read_folder(ASSETS / "examples" / example), without=table)
    write_folder(dataset, folder)
    log = folder / f"{table}.csv"
    with log.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(lines)
    return Plant(folder, dataset, log, rows)


def _first_year(dataset: Dataset, without: str) -> Dataset:
    return within(with_tables(dataset, {without: []}), [min(dataset.setup.periods)])


def _deliveries(count: int) -> Iterator[Sequence[object]]:
    random = Random(1)
    yield "date", "ticket", "category", "route", "mass [kg]", "moisture [%]"
    for number in range(count):
        day = _FIRST_MOMENT.date() + timedelta(number * _DAYS // count)
        category, route, lightest, heaviest = random.choice(_LOADS)
        yield day, f"W{number:07}", category, route, random.randint(lightest, heaviest), random.randint(80, 180) / 10


def _flare_readings(count: int) -> Iterator[Sequence[object]]:
    random = Random(1)
    yield "date", "flare", "volume [Nm3]", "methane [%]", "flame", "in_specification"
    for number in range(count):
        moment = f"{_FIRST_MOMENT + timedelta(minutes=number):%Y-%m-%d %H:%M}"
        flame, in_specification = ("yes" if random.random() < share else "no" for share in (0.98, 0.95))
        volume, methane = random.randint(500, 2_500) / 10_000, random.randint(480, 620) / 10
        yield moment, "enclosed", volume, methane, flame, in_specification
