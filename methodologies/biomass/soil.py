"""Land strata, and the look-up of their carbon stocks in the IPCC soil tables."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

from methodologies.biomass.documents import TVER
from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Choice, Column, Key, Number
from methodologies.engine.components import Component
from methodologies.engine.errors import Fix, Problem
from methodologies.engine.factors import Factor
from methodologies.engine.functions import missing
from methodologies.engine.quantity import Named
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Row, Table, register
from methodologies.engine.text import Message, _
from methodologies.tools.documents import IPCC

Side = Literal["baseline", "project"]

SOIL_TABLES_2006 = Path(__file__).with_name("soil_2006.csv")
SOIL_TABLES_2019 = Path(__file__).with_name("soil_2019.csv")

CLIMATES = {
    "tropical_dry": _("Tropical, dry"),
    "tropical_moist": _("Tropical, moist"),
    "tropical_wet": _("Tropical, wet"),
    "tropical_montane": _("Tropical, montane"),
    "warm_temperate_dry": _("Warm temperate, dry"),
    "warm_temperate_moist": _("Warm temperate, moist"),
    "cold_temperate_dry": _("Cold temperate, dry"),
    "cold_temperate_moist": _("Cold temperate, moist"),
    "boreal_dry": _("Boreal, dry"),
    "boreal_moist": _("Boreal, moist"),
}
SOILS = {
    "hac": _("High-activity clay"),
    "lac": _("Low-activity clay"),
    "sandy": _("Sandy"),
    "spodic": _("Spodic"),
    "volcanic": _("Volcanic"),
}
LAND_USES = {
    "cropland_long_term": _("Cropland, over 20 years"),
    "cropland_set_aside": _("Cropland, recent or set aside"),
    "grassland": _("Grassland or abandoned land"),
    "forest_plantation": _("Forest plantation"),
}
TILLAGE = {"full_tillage": _("Full tillage"), "reduced_tillage": _("Reduced tillage"), "no_tillage": _("No tillage")}
_GRASSLAND = {
    "non_degraded": _("Grassland, not degraded"),
    "severely_degraded": _("Grassland, severely degraded"),
    "improved": _("Grassland, improved"),
}
GRASSLAND_2006 = _GRASSLAND | {"moderately_degraded": _("Grassland, moderately degraded")}
GRASSLAND_2019 = _GRASSLAND | {"high_intensity_grazing": _("Grassland, intensely grazed")}
_CROPLAND_INPUTS = {
    "low": _("Low"),
    "medium": _("Medium"),
    "high_without_manure": _("High, without manure"),
    "high_with_manure": _("High, with manure"),
}
_GRASSLAND_INPUTS = {"medium": _("Medium"), "high": _("High (improved grassland)")}

# A key is the climate and the class: tropical_moist/lac, tropical_dry/no_tillage.
SOIL_FACTORS = (
    Factor("soc_reference", _("Reference soil carbon stock"), "tC/ha", symbol="SOC_REF", maximum=1000),
    Factor("land_use_factor", _("Stock change factor for land use"), symbol="f_LU", maximum=5),
    Factor("management_factor", _("Stock change factor for management"), symbol="f_MG", maximum=5),
    Factor("input_factor", _("Stock change factor for input"), symbol="f_IN", maximum=5),
)

STOCK_FACTORS = Ruling(
    "stock-change-factors",
    TVER.equation(3),
    _(
        "All three stock change factors are 1 on the side, baseline or project, that is a forest plantation. "
        "On grassland the input factor applies only if it is improved."
    ),
)


STOCKS_2006, STOCKS_2019 = (
    Component(document=IPCC, factors=SOIL_FACTORS, defaults=(tables,), rulings=(STOCK_FACTORS,))
    for tables in (SOIL_TABLES_2006, SOIL_TABLES_2019)
)


def strata_table(
    grassland: Mapping[str, str],
    more_columns: Iterable[Column] = (),
    *,
    climates: Mapping[str, str] = CLIMATES,
    soils: Mapping[str, str] = SOILS,
    uses: Mapping[str, str] = LAND_USES,
) -> Table:
    """`grassland` lists the management classes of the soil tables in use."""
    management, inputs = TILLAGE | dict(grassland), _CROPLAND_INPUTS | _GRASSLAND_INPUTS
    how = _("Tillage for cropland, condition for grassland. Leave it empty for forest.")
    what = _("How much residue or manure the soil gets. Needed for cropland and improved grassland.")

    def practices_fit_the_use(row: Row) -> Problem | None:
        return _misfit(row, "baseline", grassland) or _misfit(row, "project", grassland)

    return register(
        "strata",
        _("Land strata"),
        [
            Key("stratum", _("Stratum"), aliases=("แปลง",), help=_("A short name for land that is all of one kind.")),
            Number(
                "area",
                _("Area"),
                "rai",
                symbol="A",
                help=_("From the title deed or a survey. Give 0 in a dated row for land that leaves the project."),
            ),
            Choice(
                "climate",
                _("Climate"),
                climates,
                help=_("Tropical is dry up to 1,000 mm of rain a year, and wet above 2,000."),
            ),
            Choice("soil", _("Soil"), soils, help=_("From a soil map or a soil survey.")),
            Choice("baseline_use", _("Use without the project"), uses, help=_("What the land was used for before.")),
            Choice("baseline_management", _("Management without the project"), management, required=False, help=how),
            Choice("baseline_input", _("Input without the project"), inputs, required=False, help=what),
            Choice("project_use", _("Use in the project"), uses, help=_("What the plantation makes of it.")),
            Choice("project_management", _("Management in the project"), management, required=False, help=how),
            Choice("project_input", _("Input in the project"), inputs, required=False, help=what),
            *more_columns,
        ],
        rules=(_land_has_an_area, practices_fit_the_use),
        help=_(
            "The plantation's land, split into parts of one climate, soil and history each. Check the areas yearly."
        ),
    )


def _land_has_an_area(row: Row) -> Problem | None:
    if row.values["area"] or "from" in row.values:
        return None
    return Problem(Message("This must be more than 0."), column="area")


def _misfit(row: Row, side: Side, grassland: Mapping[str, str]) -> Problem | None:
    use = str(row.values[f"{side}_use"])
    allowed: dict[str, Mapping[str, str]] = {}
    if use.startswith("cropland"):
        allowed = {"management": TILLAGE, "input": _CROPLAND_INPUTS}
    elif use == "grassland":
        improved = row.values.get(f"{side}_management") == "improved"
        allowed = {"management": grassland} | ({"input": _GRASSLAND_INPUTS} if improved else {})
    for aspect, choices in allowed.items():
        if row.values.get(f"{side}_{aspect}") not in choices:
            cause = Message("For {use} this must be one of: {choices}.", use=use, choices=list(choices))
            return Problem(cause, column=f"{side}_{aspect}")
    return None


def reference_stock(scope: Scope, stratum: Entry) -> Named:
    return _cell(scope, stratum, "soc_reference", "soil")


def stock_change_factors(scope: Scope, stratum: Entry, side: Side) -> list[Named]:
    """Those of land use, management and input that apply to one side of a stratum. Multiply them."""
    use, letter = stratum[f"{side}_use"], side[0].upper()
    factors = [_cell(scope, stratum, "land_use_factor", f"{side}_use", f"f_LU{letter}")]
    if use.startswith("cropland") or use == "grassland":
        factors.append(_cell(scope, stratum, "management_factor", f"{side}_management", f"f_MG{letter}"))
    if use.startswith("cropland") or (use == "grassland" and stratum[f"{side}_management"] == "improved"):
        factors.append(_cell(scope, stratum, "input_factor", f"{side}_input", f"f_IN{letter}"))
    return factors


def _cell(scope: Scope, stratum: Entry, factor: str, column: str, symbol: str = "") -> Named:
    def look_up() -> Named:
        described = (stratum.table.by_name[name].describe(stratum[name]) for name in ("climate", column))
        return scope.factor(factor, key, symbol=symbol).about(*described)

    key = f"{stratum['climate']}/{stratum[column]}"
    found = scope.once((factor, key, symbol), look_up)
    if found.number is not None:
        return found
    declared = scope.methodology.factor(factor)
    cause = Message(
        "{stratum}: the soil tables have no value of {name} for '{key}'. Add it to the project's factors under that "
        "key, with its source.",
        stratum=stratum.key,
        name=factor,
        key=key,
    )
    problem = replace(stratum.problem(column, cause), fix=Fix("factors", (("factor", factor), ("key", key))))
    return missing(symbol or declared.symbol, declared.label, declared.unit, problem).about(*found.subject)
