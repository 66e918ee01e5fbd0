"""Carbon lost from mineral and organic soils, and the nitrogen that goes with it."""

from datetime import date

from methodologies.biomass.soil import GRASSLAND_2006, SOILS, reference_stock, stock_change_factors, strata_table
from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.rulings import (
    CARBON_TO_NITROGEN,
    MINERALISED_NITROGEN,
    ORGANIC_SOIL_N2O,
    SOIL_LOSS,
    SOIL_LOSS_CHARGED,
)
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix
from methodologies.engine.functions import given, maximum, product, sum_over
from methodologies.engine.periods import ONE_DAY, Period, years_after
from methodologies.engine.quantity import Named, Quantity, ratio
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _
from methodologies.tools.indices import BY_STRATUM

CO2_PER_CARBON = ratio(44, 12, "tCO2e/tC")

_TRANSITION_YEARS = {"renewable": 20, "single": 10}
_ORGANIC_SOILS = {
    "organic": _("Organic (peat or muck)"),
    "organic_nutrient_poor": _("Organic, poor in nutrients"),
}

STRATA = strata_table(GRASSLAND_2006, soils=SOILS | _ORGANIC_SOILS)


@equation("F_SOM", unit="tN", source=AM0047.equation(15), rulings=(MINERALISED_NITROGEN,))
def nitrogen_mineralised(carbon_lost: Quantity, carbon_to_nitrogen: Quantity) -> Quantity:
    """Nitrogen freed as the soil loses carbon."""
    return carbon_lost / carbon_to_nitrogen


@equation("PE_CO2,soil", unit="tCO2e", source=AM0047.equation(26))
def soil_carbon_emissions(mineral: Quantity, organic: Quantity) -> Quantity:
    """Loss of soil carbon."""
    return mineral + organic


@equation("PE_CO2,MS", unit="tCO2e", source=AM0047.equation(27))
def mineral_soil_emissions(carbon_lost: list[Named]) -> Quantity:
    """Loss of carbon from mineral soils."""
    return sum_over(BY_STRATUM, (lost * CO2_PER_CARBON for lost in carbon_lost))


@equation("ΔC_MS", unit="tC", source=AM0047.equation(27), rulings=(SOIL_LOSS,))
def mineral_carbon_lost(
    before: Quantity, after: Quantity, transition: Quantity, area: Quantity, years: Quantity
) -> Quantity:
    """Carbon lost from the stratum."""
    return maximum(before - after, 0) / transition * area * years


@equation("SOC_historic", unit="tC/ha", source=AM0047.equation(28))
def historic_stock(reference: Quantity, stock_changes: list[Named]) -> Quantity:
    """Soil carbon before the project."""
    return product([reference, *stock_changes])


project_stock = historic_stock.cited(AM0047.equation(29), "SOC_PJ", _("Soil carbon under the project"))


@equation("PE_CO2,OS", unit="tCO2e", source=AM0047.equation(30))
def organic_soil_emissions(strata: list[tuple[Named, Named, Named]]) -> Quantity:
    """Loss of carbon from organic soils."""
    return sum_over(BY_STRATUM, (area * factor * years * CO2_PER_CARBON for area, factor, years in strata))


@equation("N2O-N_OS", unit="tN", source=AM0047.equation(11), rulings=(ORGANIC_SOIL_N2O,))
def organic_soil_nitrous_oxide(area: Quantity, factor: Quantity, years: Quantity) -> Quantity:
    """N2O-N from drained organic soil."""
    return area * factor * years


def soil_carbon(scope: Scope) -> Named:
    organic = [
        (
            stratum.quantity("area"),
            scope.factor("organic_soil_carbon_ef", f"{stratum['climate']}/{_cover(stratum)}"),
            scope.share_of_year(stratum.span),
        )
        for stratum in _strata(scope, organic=True)
    ]
    mineral = [_carbon_lost(scope, stratum) for stratum in _strata(scope, organic=False)]
    emissions = soil_carbon_emissions(mineral_soil_emissions(mineral), organic_soil_emissions(organic))
    return emissions.under(SOIL_LOSS_CHARGED) if emissions.number else emissions


def mineralised_nitrogen(scope: Scope) -> list[Named]:
    return [
        nitrogen_mineralised(_carbon_lost(scope, stratum), _carbon_to_nitrogen(scope, stratum)).about(stratum)
        for stratum in _strata(scope, organic=False)
    ]


def drained_soil_nitrous_oxide(scope: Scope) -> list[Named]:
    return [
        organic_soil_nitrous_oxide(
            stratum.quantity("area"),
            scope.factor("organic_soil_n2o_ef", _drained_class(stratum)),
            scope.share_of_year(stratum.span),
        ).about(stratum)
        for stratum in _strata(scope, organic=True)
    ]


def _strata(scope: Scope, *, organic: bool) -> list[Entry]:
    strata = scope.register("strata") if scope.includes("plantation") else []
    return [stratum for stratum in strata if (stratum["soil"] in _ORGANIC_SOILS) == organic]


def _carbon_lost(scope: Scope, stratum: Entry) -> Named:
    years = _TRANSITION_YEARS[str(scope.option("crediting"))]
    transition = Period(date.min, years_after(scope.setup.crediting_start, years) - ONE_DAY)
    reference = reference_stock(scope, stratum)
    return mineral_carbon_lost(
        historic_stock(reference, stock_change_factors(scope, stratum, "baseline")).about(stratum),
        project_stock(reference, stock_change_factors(scope, stratum, "project")).about(stratum),
        given("T", _("Years until the soil settles"), years, "yr", AM0047.equation(27)),
        stratum.quantity("area"),
        scope.share_of_year(stratum.span.overlap(transition)),
    ).about(stratum)


def _carbon_to_nitrogen(scope: Scope, stratum: Entry) -> Named:
    before = stratum["baseline_use"]
    converted = not before.startswith("cropland") and stratum["project_use"] != before
    return scope.factor("soil_cn_ratio", "converted" if converted else "same_use").under(CARBON_TO_NITROGEN)


def _cover(stratum: Entry) -> str:
    return "forest" if stratum["project_use"] == "forest_plantation" else "cropland"


def _drained_class(stratum: Entry) -> str:
    drained = f"{'tropical' if stratum['climate'].startswith('tropical') else 'temperate'}_{_cover(stratum)}"
    poor = drained == "temperate_forest" and stratum["soil"] == "organic_nutrient_poor"
    return "temperate_forest_poor" if poor else drained


def soil_keeps_its_carbon(scope: Scope) -> None:
    if lost := scope.total("PE_CO2_soil"):
        cause = Message(
            "The plantation's soil loses {loss} tCO2e in this period, which is charged. The methodology allows no "
            "lasting loss: explain why the soil would fare worse without the project.",
            loss=lost,
        )
        scope.flag("warning", "soil-carbon-loss", cause, Fix("strata"))
