"""Importing a file, against the least that it takes to get its rows into PostgreSQL."""

import csv
import time
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from django.db import connection

from calculations.tasks import recalculate
from config.errors import CommandError
from husk.bench.plants import Plant
from husk.bench.processes import run_module
from husk.bench.site import Site, run_of
from husk.bench.table import Line, at_most, duration, memory_under
from projects.models import Project


class Loaded(NamedTuple):
    """A plant in the database, and the seconds that it took to import (`storing` is PostgreSQL's) and to calculate."""

    plant: Plant
    project: Project
    importing: float
    storing: float
    calculating: float
    peak: int

    @property
    def seconds_a_row(self) -> float:
        return (self.importing + self.calculating) / self.plant.rows


def load(site: Site, plant: Plant, repeats: int = 1) -> Loaded:
    """Import the plant's log, each time into a new project, and have the workers calculate the last."""
    seconds, storing, peak = [], [], 0
    for _repeat in range(repeats):
        project = site.create_project(plant.without_log)
        site.settle()
        usage = run_module("husk.bench.importer", project.pk, plant.log)
        taken, in_postgres, added = usage.output.split()
        if int(added) != plant.rows:
            raise CommandError(f"{added} of the {plant.rows} rows of {plant.log.name} were imported.")
        seconds.append(float(taken))
        storing.append(float(in_postgres))
        peak = max(peak, usage.peak)
    started = time.perf_counter()
    recalculate.delay(project.pk)
    site.wait_until_idle()
    calculating = time.perf_counter() - started
    run_of(project)
    site.settle()
    return Loaded(plant, project, median(seconds), median(storing), calculating, peak)


def import_lines(loaded: Loaded, repeats: int) -> Iterator[Line]:
    work = f"Import {loaded.plant.rows:,} deliveries"
    bare = median(_bare_copy(loaded.plant) for _repeat in range(repeats))
    timed = at_most(work, 2.5, "a bare `csv` parse and COPY", loaded.importing, bare)
    yield timed._replace(figure=f"{timed.figure}; PostgreSQL alone works for {duration(loaded.storing)}")
    yield memory_under(work, 500, loaded.peak)


def flare_line(flare: Loaded, deliveries: Loaded) -> Line:
    work = f"Import and calculate {flare.plant.rows:,} flare readings"
    what = f"the cost per row of {deliveries.plant.rows:,} deliveries"
    return at_most(work, 2, what, flare.seconds_a_row, deliveries.seconds_a_row)


def _bare_copy(plant: Plant) -> float:
    """Into a table of typed columns with no key, index or trigger."""
    with connection.cursor() as cursor:
        cursor.execute(
            "CREATE TABLE bare (day date, ticket text, category text, route text, mass numeric, wet numeric)"
        )
        started = time.perf_counter()
        with plant.log.open(encoding="utf-8", newline="") as file, cursor.copy("COPY bare FROM STDIN") as copy:
            rows = csv.reader(file)
            next(rows)
            for row in rows:
                copy.write_row(row)
        seconds = time.perf_counter() - started
        cursor.execute("DROP TABLE bare")
    return seconds
