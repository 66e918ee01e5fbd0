"""What the verifier records at the desk: a threshold, a sample, and a mark on each sampled record."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from calculations.datasets import frozen_dataset
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.periods import Period
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from monitoring.models import MonitoringPeriod, Record
from monitoring.models.periods import FINAL
from monitoring.selectors.records import records_of
from projects.access import Permission, require
from projects.errors import Conflict
from projects.models import User
from projects.writes import change
from verification.desk.sampling import draw_records
from verification.models import Mark, Materiality, Sample, Version
from verification.services.steps import clean_text, log_step

LARGEST_SAMPLE = 200


def set_materiality(actor: User, period: MonitoringPeriod, percent: Decimal, reason: str) -> Materiality:
    with change(actor, period.project, Permission.VERIFY) as write:
        _require_unverified(period)
        if not (percent.is_finite() and 0 < percent <= 100 and percent == round(percent, 2)):
            raise InputError(Problem(Message("Give a percentage from 0.01 to 100."), column="percent"))
        threshold = Materiality.objects.create(
            project=write.project, author=actor, period=period, percent=percent, reason=clean_text(reason, "reason")
        )
        log_step(write, "materiality.set", threshold, period.subject, threshold.reason, percent=percent)
    return threshold


def draw_sample(actor: User, version: Version, seed: str, size: int) -> Sample:
    """The same version and seed always give the same records, and a larger sample begins with the smaller."""

    def read(table: Table, day: date) -> dict[int, Row]:
        records = records_of(version.project, table.name, Period(day, day), version.run.record_watermark)
        return {record.pk: record.as_row(table) for record in records}

    require(actor, version.project, Permission.VERIFY)
    seed = clean_text(seed, "seed", 40)
    if not 0 < size <= LARGEST_SAMPLE:
        raise InputError(Problem(Message("Give a number from 1 to {most}.", most=LARGEST_SAMPLE), column="size"))
    # Before the lock: a version never changes, and saves need not wait for this.
    draw = draw_records(frozen_dataset(version.freeze), version.run.result, version.span, seed, size, read)
    with change(actor, version.project, Permission.VERIFY) as write:
        _require_unverified(version.period)
        if not draw.drawn:
            raise Conflict(_("No record moves this version's credits, so there is nothing to sample."))
        if same := version.samples.filter(seed=seed, size=size).first():
            return same
        sample = Sample.objects.create(
            project=write.project,
            author=actor,
            version=version,
            seed=seed,
            size=size,
            population=draw.population,
            weight=str(draw.weight),
            drawn=[[record, str(weight)] for record, weight in draw.drawn],
        )
        log_step(write, "sample.drawn", sample, version.period.subject, version=version.number, seed=seed, size=size)
    return sample


def mark_record(actor: User, sample: Sample, revision: int, *, agrees: bool, note: str = "") -> Mark:
    """Tick a sampled record that `agrees` with its evidence, or flag one that does not."""
    with change(actor, sample.project, Permission.VERIFY) as write:
        _require_unverified(sample.version.period)
        if revision not in dict(sample.drawn):
            raise Conflict(_("This record is not in the sample."))
        note = clean_text(note, "note", 500, required=False)
        mark = Mark.objects.create(
            project=write.project, author=actor, sample=sample, revision=revision, agrees=agrees, note=note
        )
        action = "sample.ticked" if agrees else "sample.flagged"
        log_step(write, action, mark, Record.objects.get(pk=revision).subject, note, seed=sample.seed)
    return mark


def _require_unverified(period: MonitoringPeriod) -> None:
    period.refresh_from_db()
    if period.status in FINAL:
        raise Conflict(_("This period has been verified, so its review is over."))
