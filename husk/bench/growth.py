"""How the cost of a calculation grows with routes, strata, late calibrations and periods. Every save pays it."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from statistics import median

from husk.bench.crowds import with_late_meters, with_monthly_periods, with_routes, with_strata, with_tables, within
from husk.bench.processes import run_module
from husk.bench.table import Line, at_most, report_progress
from husk.paths import ASSETS
from methodologies.engine.dataset import Dataset
from methodologies.engine.periods import Period
from methodologies.reading.export import write_folder
from methodologies.reading.folder import read_folder

# Two years that begin in July, and so four slices, as in the `tver-power` case.
_PERIODS = (Period(date(2024, 7, 1), date(2025, 6, 30)), Period(date(2025, 7, 1), date(2026, 6, 30)))


def growth_lines(scratch: Path, rows: set[str], percent: int, repeats: int) -> Iterator[Line]:
    """`percent` scales the counts of the targets."""

    def seconds(dataset: Dataset, name: str) -> float:
        write_folder(dataset, scratch / name)
        return median(run_module("husk", "calc", scratch / name).processor_seconds for _repeat in range(repeats))

    example = within(read_folder(ASSETS / "examples" / "tver-02-02"), _PERIODS)
    # Like that case it has no instruments: the example's late calibration belongs to the row for meters.
    power = with_tables(example, {}, instruments=[], calibrations=[])
    waste = read_folder(ASSETS / "examples" / "cdm-am0025")
    plain = seconds(power, "plain")
    for row, what, usual, crowded, project in (
        ("routes", "routes", 1000, with_routes, power),
        ("strata", "strata", 1000, with_strata, power),
        ("meters", "meters, each calibrated late several times", 30, with_late_meters, power),
        ("periods", "monthly periods with monthly decay", 25, with_monthly_periods, waste),
    ):
        if row not in rows:
            continue
        report_progress(what)
        count = max(usual * percent // 100, 2)
        few, many = (seconds(crowded(project, number), f"{row}-{number}") for number in (count, 10 * count))
        if project is power:
            yield at_most(f"`husk calc`, {count:,} {what}", 5, "the plain project", few, plain)
        yield at_most(f"`husk calc`, {10 * count:,} {what}", 12, f"the time of {count:,}", many, few)
