"""Where a default or a missing study may be costing a biodiesel project credits."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from methodologies.cdm_am0047.blends import burnt_as_fuel
from methodologies.cdm_am0047.options import EXISTING_USES
from methodologies.engine.calculation import open_dataset
from methodologies.engine.dataset import Dataset
from methodologies.engine.declarations import Opportunity
from methodologies.engine.periods import ALL_TIME, Period
from methodologies.engine.rollups import Correction
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message

Chances = list[tuple[Message, Dataset]]


def _everything(dataset: Dataset) -> Scope:
    return Scope(open_dataset(dataset), ALL_TIME, ALL_TIME)


def _zeroing(dataset: Dataset, advice: Message, table: str, columns: tuple[str, ...], spans: list[Period]) -> Dataset:
    trials = (Correction(table, column, *span, Decimal(0), advice) for column in columns for span in spans)
    return replace(dataset, corrections=(*dataset.corrections, *trials))


def _other_options(scope: Scope) -> Iterator[tuple[Message, str, str | bool]]:
    vehicles = burnt_as_fuel(scope).where(use="vehicle")
    if not scope.option("high_blends_justified") and vehicles.sum("mass") > vehicles.sum("mass_to_b20"):
        yield Message("Justify the blends above 20% in vehicles."), "high_blends_justified", True
    pumped = scope.log("electricity").where(activity="irrigation", supply=("grid", None))
    if pumped and scope.option("irrigation_factor") == "default":
        yield Message("Use the grid's factor for irrigation in place of the default."), "irrigation_factor", "grid"
    if scope.log("haulage").where(cargo="biodiesel") and not scope.option("similar_distribution"):
        advice = Message("Show that ordinary diesel is carried to the blending site in much the same way.")
        yield advice, "similar_distribution", True
    strata = scope.register("strata")
    if strata and scope.option("leaching") and all(stratum["climate"].endswith("dry") for stratum in strata):
        yield Message("Show that no nitrogen is washed out of the dry plantation's soil."), "leaching", False


def _options(dataset: Dataset) -> Chances:
    found = _other_options(_everything(dataset))
    return [(advice, dataset.with_option(option, value)) for advice, option, value in found]


def _meters(dataset: Dataset) -> Chances:
    if not dataset.registers.get("equipment"):
        return []
    advice = Message("Meter the equipment that is now counted at its rated capacity.")
    return [(advice, replace(dataset, registers={**dataset.registers, "equipment": ()}))]


def _national_average(dataset: Dataset) -> Chances:
    rules = _everything(dataset).log("regulation")
    days = [rules.within(Period(day, day)) for day in rules.days()]
    unshown = [each.span for each in days if each.maximum("required") and each.filled("national_average") < each.rows]
    advice = Message("Find the national average blend: under 90% of what the law requires, the law is disregarded.")
    return [(advice, _zeroing(dataset, advice, "regulation", ("required",), unshown))] if unshown else []


def _closer_survey(dataset: Dataset) -> Chances:
    surveys = _everything(dataset).log("waste_oil_survey")
    if not surveys or dataset.setup.option("material_scenario") not in EXISTING_USES:
        return []
    advice = Message("Narrow the uncertainty of the waste oil survey with a larger sample.")
    span = Period(surveys.days()[0], surveys.days()[-1])
    return [
        (advice, _zeroing(dataset, advice, surveys.table.name, ("demand_uncertainty", "supply_uncertainty"), [span]))
    ]


OPPORTUNITIES = (
    Opportunity("biodiesel_options", _options),
    Opportunity("electricity_meters", _meters),
    Opportunity("national_average", _national_average),
    Opportunity("waste_oil_survey", _closer_survey),
)
