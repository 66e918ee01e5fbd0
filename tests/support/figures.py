"""Projects with figures, and ways to publish a factor or to freeze a period, all through the services."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from django.core.files.base import ContentFile

from calculations.services import draft_factor, freeze_run, publish_factor, recalculate
from calculations.services.factors import run_trial
from calculations.services.folders import create_project_from
from methodologies.engine.factors import FactorValue
from methodologies.engine.tables import Row
from methodologies.reading.folder import read_folder
from monitoring.models import PeriodStatus
from monitoring.services.periods import create_period, move_period
from monitoring.services.registers import add_entries
from projects.writes import system_change
from tests.support.factories import make_project, make_user, owner_of
from tests.support.records import generation, make_record

CASES = Path(__file__).parents[1] / "cases"


def load_case(name="tver-power", owner=None):
    return create_project_from(owner or make_user(), read_folder(CASES / name))


def make_generator(own_factor="0.5", **fields):
    """1,000 MWh in January to June 2024 and no emissions, so its credits are 1,000 times the grid factor."""
    project = make_project(**fields)
    owner = owner_of(project)
    create_period(owner, project, date(2024, 1, 1), date(2024, 6, 30))
    if own_factor:
        cells = {"factor": "grid_ef", "value": Decimal(own_factor), "unit": "tCO2/MWh", "source": "Example"}
        add_entries(owner, project, "factors", [Row(cells)])
    make_record(project, generation(energy="1000"))
    return project


def grid_factor(value, year=2024, **fields):
    fields = {"unit": "tCO2/MWh", "source": "Example announcement", "status": "confirmed", **fields}
    return FactorValue("grid_ef", "", year, Decimal(value), **fields)


def make_draft(value, administrator=None):
    """With its preview calculated."""
    document = ContentFile(b"%PDF-1.7 example", "announcement.pdf")
    draft = draft_factor(administrator or make_user(is_administrator=True), value, document)
    for trial in draft.trials.all():
        run_trial(trial.pk)
    return draft


def publish(value):
    draft = make_draft(value)
    return publish_factor(draft.author, draft)


def freeze(period):
    with system_change(period.project) as write:
        frozen = freeze_run(recalculate(period.project_id), period)
        move_period(write, period, PeriodStatus.SUBMITTED)
    return frozen
