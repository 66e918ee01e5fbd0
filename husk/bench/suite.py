"""What is measured, and in which order."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from husk.bench.factors import factor_lines
from husk.bench.growth import growth_lines
from husk.bench.imports import flare_line, import_lines, load
from husk.bench.office import office_seconds
from husk.bench.pages import page_costs, page_lines
from husk.bench.plants import Plant, flare_plant, power_plant
from husk.bench.processes import run_module
from husk.bench.site import Site, run_of, running_site
from husk.bench.table import Line, at_most, duration, faster, memory_under, report_progress
from projects.models import Project

_ON_DELIVERIES = {"import", "save", "pages", "flare"}
_CROWDS = {"routes", "strata", "meters", "periods"}


class Choices(NamedTuple):
    rows: Collection[str]
    deliveries: int
    minutes: int
    projects: int
    repeats: int
    percent: int = 100


def measure(choices: Choices, scratch: Path) -> Iterator[Line]:
    sizes = (choices.deliveries, 10 * choices.deliveries) if set(choices.rows) - _CROWDS else ()
    plants = [power_plant(scratch / f"plant-{size}", size) for size in sizes]
    if {"factor", *_ON_DELIVERIES} & set(choices.rows):
        with running_site(scratch) as site:
            factor = []
            if "factor" in choices.rows:  # first, or the factor would reach the large projects too
                report_progress(f"a new factor across {choices.projects:,} projects")
                factor = list(factor_lines(site, choices.projects))
            if _ON_DELIVERIES & set(choices.rows):
                yield from _site_lines(site, plants, choices)
            yield from factor
    if "calc" in choices.rows:
        yield from _command_lines("calc", plants)
    if "pack" in choices.rows:
        yield from _command_lines("pack", plants, "--out", scratch / "pack.zip")
    if crowds := _CROWDS & set(choices.rows):
        yield from growth_lines(scratch, crowds, choices.percent, choices.repeats)


def _site_lines(site: Site, plants: Sequence[Plant], choices: Choices) -> Iterator[Line]:
    """The smaller plant is measured before the larger is in the database, so that a scan of every row would show."""
    rows, repeats = choices.rows, choices.repeats
    saves, pages = [], []
    for plant in plants:
        report_progress(f"the site with {plant.rows:,} deliveries")
        loaded = load(site, plant, repeats if "import" in rows else 1)
        if "import" in rows:
            yield from import_lines(loaded, repeats)
        if "pages" in rows:
            pages.append(page_costs(site, loaded.project, 5 * repeats))
        if "save" in rows:
            saves.append(median(site.time_a_save(loaded.project) for _repeat in range(5 * repeats)))
            yield _against_office(site, plant, loaded.project, saves[-1], repeats if plant is plants[0] else 1)
    if saves:
        yield at_most("Save one record until fresh totals, ten times the rows", 3, "the time", saves[1], saves[0])
    if pages:
        yield from page_lines(*pages)
    if "flare" in rows:
        report_progress("flare readings")
        yield flare_line(load(site, flare_plant(site.scratch / "flare", choices.minutes)), loaded)


def _against_office(site: Site, plant: Plant, project: Project, seconds: float, repeats: int) -> Line:
    report_progress("LibreOffice")
    work = f"Save one record until fresh totals, {plant.rows:,} deliveries"
    office = office_seconds(run_of(project), site.scratch, repeats)
    line = faster(work, 10, "LibreOffice", seconds, office or seconds)
    return line if office else line._replace(figure=f"{duration(seconds)}; LibreOffice is not installed", met=None)


def _command_lines(command: str, plants: Sequence[Plant], *options: object) -> Iterator[Line]:
    report_progress(f"husk {command}")
    small, large = (run_module("husk", command, plant.folder, *options) for plant in plants)
    yield at_most(f"`husk {command}`, ten times the rows", 12, "the time", large.seconds, small.seconds)
    yield memory_under(f"`husk {command}`, {plants[1].rows:,} deliveries", 1000, large.peak)
