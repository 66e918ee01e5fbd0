"""A small plant for tests: registers, a period and deliveries, all entered through the services."""

from datetime import date
from decimal import Decimal

from methodologies.engine.tables import Row
from monitoring.services.periods import create_period
from monitoring.services.records import add_records
from monitoring.services.registers import add_entries
from tests.support.factories import make_project, owner_of


def route(name="mills", distance="86", **others):
    values = {"route": name, "purpose": "residue", "return_distance": Decimal(distance), "vehicle": "heavy", **others}
    return Row(values, {"return_distance": "km"})


def category(name="husk"):
    values = {"category": name, "material": "residue", "type": "rice husk", "source": "mills", "fate": "B3"}
    return Row(values | {"available": Decimal(500), "utilised": Decimal(100)}, {"available": "t", "utilised": "t"})


def delivery(day=date(2024, 2, 1), mass="20000", unit="kg", **others):
    return Row({"date": day, "category": "husk", "route": "mills", "mass": Decimal(mass), **others}, {"mass": unit})


def generation(day=date(2024, 1, 31), energy="100"):
    return Row({"date": day, "energy": Decimal(energy)}, {"energy": "MWh"})


def make_plant(**fields):
    """A project with the period January to June 2024, the category `husk` and the route `mills`."""
    project = make_project(**fields)
    owner = owner_of(project)
    create_period(owner, project, date(2024, 1, 1), date(2024, 6, 30))
    add_entries(owner, project, "categories", [category()])
    add_entries(owner, project, "routes", [route()])
    return project


def make_record(project, row=None, table="generation"):
    return add_records(owner_of(project), project, table, [row or generation()])[0]
