"""The checks of a monitoring period that both texts call for."""

from methodologies.biomass import balance, displacement, plant, plots
from methodologies.engine.errors import Fix
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message


def records_fit_the_options(scope: Scope) -> None:
    if scope.option("nitrogen") == "default" and scope.log("fertiliser"):
        cause = Message("The project takes the default rate of nitrogen, so its fertiliser records are not counted.")
        scope.flag("warning", "records-unused", cause, Fix(option="nitrogen"))
    if scope.option("quantity_used") == "deliveries" and scope.log("consumption"):
        cause = Message("The project takes deliveries as the quantity used, so its records of use are not counted.")
        scope.flag("warning", "records-unused", cause, Fix(option="quantity_used"))
    if scope.option("quantity_used") == "metered" and scope.log("deliveries") and not scope.log("consumption"):
        cause = Message("The project weighs the biomass that it uses, but the period has no record of that.")
        scope.flag("error", "use-unrecorded", cause, scope.log("consumption").fix)


def treated_areas_fit_their_strata(scope: Scope) -> None:
    for table in ("fertiliser", "amendments", "clearance"):
        for stratum, records in scope.join(scope.log(table), "stratum"):
            if records.maximum("area") > stratum.quantity("area"):
                cause = Message(
                    "{table}: a record covers more land than {stratum} has.",
                    table=Message(records.table.label),
                    stratum=stratum.key,
                )
                scope.flag("warning", "area-exceeds-stratum", cause, records.fix)


OF_THE_TOOL = (
    records_fit_the_options,
    treated_areas_fit_their_strata,
    balance.masses_balance,
    balance.surveys_cover_the_project,
    balance.plantation_is_described,
    displacement.plantation_has_a_survey,
    plots.plots_are_precise_enough,
)
OF_THE_PLANT = (balance.energy_balances, balance.generation_has_biomass, plant.capacity_fits_the_scale)
