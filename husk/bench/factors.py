"""A new grid factor reaching many projects."""

import time
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.core.files.base import ContentFile
from django.db.models import QuerySet

from calculations.models import FactorDraft, Progress, PublishedFactor
from calculations.services import draft_factor, publish_factor
from husk.bench.plants import power_plant
from husk.bench.site import Site, run_of
from husk.bench.table import Line, duration, faster
from methodologies.engine.factors import FactorValue
from methodologies.reading.folder import read_folder

_DELIVERIES = 100


def factor_lines(site: Site, count: int) -> Iterator[Line]:
    """Every project of the site must be one of those made here."""
    dataset = read_folder(power_plant(site.scratch / "small-plant", _DELIVERIES).folder)
    # A project's own grid factor would hide the library's.
    factors = [row for row in dataset.registers["factors"] if row.values["factor"] != "grid_ef"]
    dataset = replace(dataset, registers={**dataset.registers, "factors": factors})
    publish_factor(site.user, _previewed(site, "0.50"))
    projects = [site.create_project(dataset) for _number in range(count)]
    site.settle()
    every = count / 400  # each look opens a connection, and takes from the workers' two cores

    with site.worker("bulk"):
        draft = _previewed(site, "0.49")
        started = time.perf_counter()
        publish_factor(site.user, draft)
        site.wait_until_idle(every)
        with_two = time.perf_counter() - started
        draft = _previewed(site, "0.48")

    started = time.perf_counter()
    published = publish_factor(site.user, draft)
    saving = site.time_a_save(projects[-1])
    waiting = _untold(published).count()
    site.wait_until_idle(every)
    with_one = time.perf_counter() - started

    for project in projects:
        run_of(project)
    work = f"A new grid factor across {count:,} projects"
    yield faster(f"{work}, two workers", 1.6, "one", with_two, with_one)
    figure = f"Fresh totals after {duration(saving)}, with {waiting:,} projects still to do"
    yield Line(f"{work}, and a save meanwhile", "Does not wait behind it", figure, waiting > count / 2)


def _previewed(site: Site, value: str) -> FactorDraft:
    factor = FactorValue("grid_ef", "", 2024, Decimal(value), "tCO2/MWh", source="Example value", status="confirmed")
    draft = draft_factor(site.user, factor, ContentFile(b"Example value", "source.txt"))
    site.wait_until_idle()
    return draft


def _untold(published: PublishedFactor) -> QuerySet[Progress]:
    return Progress.objects.filter(told_watermark__lt=published.pk)
