"""A plant whose figures can be worked in the head.

In January to June 2024 it makes 1,000 MWh and draws 100 MWh. The library's grid factor is 0.5 and its own losses are
10%, so its credits are 1,000 x 0.5 - 100 x 0.5 x 1.1 = 445.
"""

from datetime import date
from decimal import Decimal

from calculations.selectors import standing_of
from calculations.services import recalculate
from methodologies.engine.tables import Row
from monitoring.models import Record
from monitoring.services.periods import create_period
from monitoring.services.records import correct_record
from monitoring.services.registers import add_entries
from tests.support.factories import make_project, owner_of
from tests.support.figures import grid_factor, publish
from tests.support.records import generation, make_record
from tests.support.reviews import make_ready


def make_period():
    publish(grid_factor("0.5"))
    project = make_project()
    period = make_ready(project, own_factor=None)
    add_entries(owner_of(project), project, "factors", [losses("10")])
    make_record(project, consumption("100"), "electricity")
    return period


def add_next_period(project, energy="2000"):
    """July to December 2024, in which the plant draws nothing."""
    period = create_period(owner_of(project), project, date(2024, 7, 1), date(2024, 12, 31))
    make_record(project, generation(date(2024, 7, 31), energy))
    make_record(project, consumption("0", date(2024, 7, 31)), "electricity")
    return period


def losses(percent):
    return Row({"factor": "tdl", "value": Decimal(percent), "unit": "%", "source": "Utility letter"})


def consumption(energy, day=date(2024, 1, 31)):
    return Row({"date": day, "activity": "plant", "energy": Decimal(energy)}, {"energy": "MWh"})


def first_record(project, table="generation"):
    return Record.objects.filter(project=project, table=table).current().earliest("day", "id")


def correct_energy(project, energy, table="generation", reason="Misread meter"):
    record = first_record(project, table)
    row = record.as_row()
    return correct_record(
        owner_of(project), record, row._replace(values=row.values | {"energy": Decimal(energy)}), reason
    )


def credits_by_period(project):
    recalculate(project.pk)
    return [figures.credits for figures in standing_of(project).periods]
